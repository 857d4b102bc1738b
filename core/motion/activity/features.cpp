#include "core/motion/activity/features.h"

#include "core/motion/activity/network_input.h"
#include "core/motion/activity/transforms.h"
#include "core/signal/error.h"
#include "core/signal/statistics.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

namespace ecgait {
namespace {

constexpr Hertz featureRate{25.0};
constexpr Seconds shortestWindow{5.0};
constexpr double leastStepsPerSecond = 0.6;
/// Far below any measured value, so that a tree's split never falls among those.
constexpr double notApplicable = -1000.0;
/// A quarter of an hour of walking: enough to even out slopes, and local enough to follow a belt that has slipped.
constexpr std::size_t uprightWindows = 90;

using Features = std::vector<float>;

template <typename... Values> void append(Features& features, Values... values) {
    (features.push_back(static_cast<float>(values)), ...);
}

float rangeOf(const std::vector<float>& values) { return std::ranges::max(values) - std::ranges::min(values); }

/// What a window's features are taken from.
struct WindowInput {
    const Signal& acceleration;
    const Averaged& fine;
    double stepsPerSecond;
};

/// Bounce counts only with steps and sway only without, so that turning over in bed is not taken for a walk.
void addPosture(const WindowInput& input, FeatureWindow& window) {
    if (input.stepsPerSecond >= leastStepsPerSecond) {
        // The cadence alone would make a run of every brisk walk.
        const double bounce = standardDeviation(input.fine.magnitudes);
        append(window.features, bounce, bounce * input.stepsPerSecond, notApplicable, notApplicable);
        return;
    }
    // Averaging down to 5 Hz keeps the body's sway, and drops most of the noise in which sensors differ.
    const std::vector<Vector3> slow = longestAveraged(input.acceleration, window.span, Hertz(5.0)).vectors;
    double power = 0.0;
    std::vector<float> changes;
    for (std::size_t i = 1; i < slow.size(); ++i) {
        power += std::pow(slow[i].across(window.up).length(), 2.0) / static_cast<double>(slow.size() - 1);
        append(changes, (slow[i] - slow[i - 1]).across(window.up).length());
    }
    append(window.features, notApplicable, notApplicable, std::sqrt(power), median(changes));
}

void addPublished(const WindowInput& input, FeatureWindow& window) {
    const std::vector<float> values = longestAveraged(input.acceleration, window.span, Hertz(2.0)).magnitudes;
    append(window.features, mean(values), standardDeviation(values), std::ranges::max(values), std::ranges::min(values),
           median(values));
}

void addLowPass(const WindowInput& input, FeatureWindow& window) {
    const std::vector<Averaged> stretches = lowPassed(input.acceleration, window.span);
    const Averaged& slow = *std::ranges::max_element(stretches, {}, &Averaged::length);
    append(window.features, mean(slow.magnitudes), rangeOf(slow.magnitudes),
           degreesBetween(slow.vectors.front(), slow.vectors.back()));
}

void addCepstrum(const WindowInput& input, FeatureWindow& window) {
    const std::vector<float> values = cepstrum(input.acceleration, window.span);
    if (values.empty()) {
        append(window.features, 0.0, 0.0);
        return;
    }
    const auto rhythms = std::span(values).first(samplesIn(Seconds(2.0), cepstrumRate));
    const auto top = std::ranges::max_element(rhythms.subspan(samplesIn(Seconds(0.25), cepstrumRate)));
    append(window.features, *top, static_cast<double>(top - rhythms.begin()) / cepstrumRate.count());
}

void addTimeFrequency(const WindowInput& input, FeatureWindow& window) {
    const auto column = timeFrequencyColumn(input.acceleration, window.span.start + window.span.length() / 2.0);
    for (const float amplitude : column.value_or(TimeFrequency::Column{})) {
        append(window.features, std::abs(amplitude));
    }
}

struct GroupInfo {
    std::string_view name;
    std::size_t count;
    void (*add)(const WindowInput&, FeatureWindow&);
    std::size_t networkRows = 0; ///< 0 if it is not one of the transforms
};

constexpr std::array<GroupInfo, 5> groupInfos{{
    {"posture", 4, addPosture},
    {"published", 5, addPublished},
    {"low-pass", 3, addLowPass, lowPassRows},
    {"cepstrum", 2, addCepstrum, cepstrumRows},
    {"time-frequency", TimeFrequency::size, addTimeFrequency, TimeFrequency::size},
}};

const GroupInfo& infoOf(FeatureGroup group) { return groupInfos.at(static_cast<std::size_t>(group)); }

std::optional<FeatureWindow> windowAt(const Signal& acceleration, std::span<const Seconds> steps, TimeSpan slot,
                                      const FeatureSet& set) {
    const Averaged fine = longestAveraged(acceleration, slot, featureRate);
    if (fine.length() < shortestWindow || !(meanOf(fine.vectors).length() >= leastGravityInG)) {
        return std::nullopt;
    }
    const Seconds end = fine.start + fine.length();
    constexpr Seconds slack{0.5};
    FeatureWindow window{{fine.start - slot.start < slack ? slot.start : fine.start, //
                          slot.end - end < slack ? slot.end : end},
                         {},
                         meanOf(fine.vectors).direction(),
                         {}};
    window.forward = forwardOfTrunk(fine.vectors, window.up);
    const auto stepCount = std::ranges::lower_bound(steps, end) - std::ranges::lower_bound(steps, fine.start);
    const double stepsPerSecond = static_cast<double>(stepCount) / fine.length().count();
    if (stepsPerSecond >= 2.0 * leastStepsPerSecond) {
        constexpr double runningBounceInG = 0.5;
        window.gait = standardDeviation(fine.magnitudes) > runningBounceInG ? Activity::Running : Activity::Walking;
    }
    if (set.classifier == Classifier::Forest) {
        for (const FeatureGroup group : set.groups) {
            infoOf(group).add({acceleration, fine, stepsPerSecond}, window);
        }
    }
    return window;
}

} // namespace

std::string_view nameOf(Classifier classifier) { return classifier == Classifier::Cnn ? "cnn" : "forest"; }

Classifier classifierNamed(std::string_view name) {
    for (const Classifier classifier : {Classifier::Forest, Classifier::Cnn}) {
        if (name == nameOf(classifier)) {
            return classifier;
        }
    }
    throw Error(fmt::format("the classifiers are forest and cnn, not \"{}\"", printable(name.substr(0, 40))));
}

FeatureSet FeatureSet::usualFor(Classifier kind) {
    return kind == Classifier::Cnn ? named("low-pass,cepstrum,time-frequency", kind) : FeatureSet();
}

FeatureSet FeatureSet::named(std::string_view names, Classifier kind) {
    FeatureSet set{{}, kind};
    do {
        const std::string_view name = trimmed(cutAt(names, ","));
        const auto* info = std::ranges::find(groupInfos, name, &GroupInfo::name);
        if (info == groupInfos.end()) {
            throw Error(fmt::format("the features are posture, published, low-pass, cepstrum and time-frequency, "
                                    "not \"{}\"",
                                    printable(name)));
        }
        const auto group = static_cast<FeatureGroup>(info - groupInfos.begin());
        if (kind == Classifier::Cnn && info->networkRows == 0) {
            throw Error(fmt::format("the cnn's features are low-pass, cepstrum and time-frequency, not \"{}\"", name));
        }
        if (std::ranges::count(set.groups, group) == 0) {
            set.groups.push_back(group);
        }
    } while (!names.empty());
    return set;
}

std::string FeatureSet::name() const {
    std::string names;
    for (const FeatureGroup group : groups) {
        names += fmt::format("{}{}", names.empty() ? "" : ",", infoOf(group).name);
    }
    return names;
}

bool FeatureSet::usesLean() const {
    return std::ranges::count(groups, classifier == Classifier::Cnn ? FeatureGroup::LowPass : FeatureGroup::Posture) >
           0;
}

std::size_t FeatureSet::count() const {
    std::size_t sum = 0;
    for (const FeatureGroup group : groups) {
        sum += classifier == Classifier::Cnn ? infoOf(group).networkRows : infoOf(group).count;
    }
    return sum;
}

std::vector<FeatureWindow> featureWindows(const Signal& acceleration, std::span<const Seconds> steps,
                                          const FeatureSet& set, const std::stop_token& stop) {
    std::vector<FeatureWindow> windows;
    Seconds start{};
    for (const SampleBlock& segment : acceleration) {
        start = std::max(start, activityWindow * std::floor(segment.start / activityWindow));
        for (; start < segment.end(); start += activityWindow) {
            throwIfStopped(stop);
            if (auto window = windowAt(acceleration, steps, {start, start + activityWindow}, set)) {
                windows.push_back(std::move(*window));
            }
        }
    }
    if (set.classifier == Classifier::Cnn) {
        addNetworkInputs(acceleration, set, windows, stop);
        std::erase_if(windows, [](const FeatureWindow& window) { return window.features.empty(); });
    }
    return windows;
}

std::vector<BodyAxes> bodyAxesOf(std::span<const FeatureWindow> windows,
                                 std::span<const std::optional<Activity>> activities) {
    const Activity gait = std::ranges::count(activities, Activity::Walking) > 0 ? Activity::Walking : Activity::Running;
    std::vector<const FeatureWindow*> walks;
    for (std::size_t i = 0; i < windows.size(); ++i) {
        if (activities[i] == gait) {
            walks.push_back(&windows[i]);
        }
    }
    std::vector<BodyAxes> bodies;
    const std::size_t count = std::min(uprightWindows, walks.size());
    for (std::size_t i = 0, first = 0; i < windows.size() && count > 0; ++i) {
        const Seconds now = windows[i].span.start;
        while (first + count < walks.size() &&
               walks[first + count]->span.start - now < now - walks[first]->span.start) {
            ++first;
        }
        Vector3 upright;
        Vector3 forward;
        for (const FeatureWindow* walk : std::span(walks).subspan(first, count)) {
            upright = upright + walk->up;
            forward = forward + walk->forward;
        }
        bodies.push_back({upright.direction(), forward.across(upright.direction()).direction()});
    }
    return bodies;
}

std::vector<Features> withLean(std::span<const FeatureWindow> windows,
                               std::span<const std::optional<Activity>> activities) {
    const std::vector<BodyAxes> bodies = bodyAxesOf(windows, activities);
    std::vector<Features> rows;
    for (std::size_t i = 0; i < bodies.size(); ++i) {
        const double sideways = std::abs(windows[i].up.dot(bodies[i].up.cross(bodies[i].forward)));
        append(rows.emplace_back(windows[i].features), degreesBetween(windows[i].up, bodies[i].up),
               std::asin(std::min(sideways, 1.0)) * 180.0 / std::numbers::pi);
    }
    return rows;
}

} // namespace ecgait
