#include "core/training/training.h"

#include "core/counting/reference_counter.h"
#include "core/files/annotations/annotation_store.h"
#include "core/files/replacing.h"
#include "core/motion/activity/network_input.h"
#include "core/motion/legs/legs.h"
#include "core/signal/error.h"
#include "core/signal/text.h"
#include "core/training/labels.h"
#include "core/training/learners.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>

namespace ecgait {
namespace {

/// A change of activity blurs the seconds around it, and in a spliced recording it is no real movement at all.
constexpr Seconds labelMargin{2.0};

/// The network looks beyond its window, and must learn nothing from a join, which is no real movement.
std::vector<float> inputBetweenJoins(const FeatureWindow& window, std::span<const Seconds> joins) {
    constexpr Seconds reach = labelMargin + activityWindow / 2.0;
    const auto next = std::ranges::upper_bound(joins, window.span.start);
    return networkInputWithin(window, {next == joins.begin() ? Seconds::min() : *std::prev(next) + reach,
                                       next == joins.end() ? Seconds::max() : *next - reach});
}

ActivityModel modelWithout(const std::string* person, std::span<const Lesson> lessons, const FeatureSet& features,
                           const std::stop_token& stop) {
    const bool isNetwork = features.classifier == Classifier::Cnn;
    std::vector<LabelledWindow> plain;
    std::vector<LabelledWindow> leaning;
    for (const Lesson& lesson : lessons) {
        if (person != nullptr && lesson.person == *person) {
            continue;
        }
        const auto rows =
            features.usesLean() && !isNetwork ? withLean(lesson.windows, lesson.truth) : decltype(withLean({}, {}))();
        for (std::size_t i = 0; i < lesson.windows.size(); ++i) {
            if (lesson.truth[i]) {
                plain.push_back(
                    {isNetwork ? inputBetweenJoins(lesson.windows[i], lesson.joins) : lesson.windows[i].features,
                     *lesson.truth[i]});
                if (!rows.empty()) {
                    leaning.push_back({rows[i], *lesson.truth[i]});
                }
            }
        }
    }
    if (isNetwork) {
        return {.features = features, .network = trainNetwork(plain, stop)};
    }
    // The second forest has the last word, so it must know every activity that the first does.
    const bool knowsAll = std::ranges::all_of(allActivities, [&](Activity activity) {
        return std::ranges::count(leaning, activity, &LabelledWindow::activity) > 0 ||
               std::ranges::count(plain, activity, &LabelledWindow::activity) == 0;
    });
    return {features, growForest(plain), knowsAll ? growForest(leaning) : Forest()};
}

void judge(const ActivityModel& model, const Lesson& lesson, Confusion& confusion) {
    const std::vector<ActivitySpan> said = model.classify(lesson.windows).windows;
    for (std::size_t i = 0; i < said.size(); ++i) {
        if (lesson.truth[i]) {
            ++confusion.windows[*lesson.truth[i]][withThighs(said[i].activity, lesson.postures[i])];
        }
    }
}

std::filesystem::path sourceOfLabels(const TrainingRequest& request, const std::filesystem::path& recording) {
    if (!request.labelFolder) {
        return recording;
    }
    const std::filesystem::path table = *request.labelFolder / recording.stem() += ".csv";
    const std::filesystem::path workbook = *request.labelFolder / recording.stem() += ".xlsx";
    std::error_code ignored;
    return !exists(table, ignored) && exists(workbook, ignored) ? workbook : table;
}

std::string firstParts(const std::string& name, std::size_t count) {
    std::size_t end = 0;
    for (std::size_t part = 0; part < count && end != std::string::npos; ++part) {
        end = name.find_first_of("-_", part == 0 ? 0 : end + 1);
    }
    return name.substr(0, end);
}

bool isSameTime(Seconds first, Seconds second) { return abs(first - second) < Seconds(0.1); }

/// The part of a label in which a window must lie.
TimeSpan surePartOf(TimeSpan label, std::span<const TimeSpan> transitions) {
    const auto marginAt = [transitions](Seconds edge, Seconds TimeSpan::*touching) {
        const auto touches = [&](const TimeSpan& transition) { return isSameTime(transition.*touching, edge); };
        return std::ranges::any_of(transitions, touches) ? Seconds{} : labelMargin;
    };
    return {label.start + marginAt(label.start, &TimeSpan::end), label.end - marginAt(label.end, &TimeSpan::start)};
}

} // namespace

Lesson lessonOf(const Recording& recording, std::span<const ActivitySpan> labels, std::string person,
                const FeatureSet& features, std::span<const TimeSpan> transitions, const std::stop_token& stop) {
    if (recording.acceleration.empty()) {
        throw Error("there is no accelerometer to learn from");
    }
    const StepCount steps = countReference(recording.acceleration, {Seconds{}, recording.duration()});
    const Legs legs = analyseLegs(recording.acceleration, steps, recording.legs, {}, stop);
    Lesson lesson{std::move(person), featureWindows(recording.acceleration, steps.times, features, stop)};
    std::vector<ActivitySpan> sure;
    for (std::size_t i = 0; i < labels.size(); ++i) {
        sure.push_back({surePartOf(labels[i].span, transitions), labels[i].activity});
        if (i > 0 && isSameTime(labels[i - 1].span.end, labels[i].span.start)) {
            lesson.joins.push_back(labels[i].span.start);
        }
    }
    for (const FeatureWindow& window : lesson.windows) {
        const auto label = std::ranges::find_if(sure, [&window](const ActivitySpan& each) {
            return each.span.start <= window.span.start && window.span.end <= each.span.end;
        });
        lesson.truth.push_back(label == sure.end() ? std::nullopt : std::optional(label->activity));
        lesson.postures.push_back(legs.postureIn(window.span));
    }
    if (std::ranges::none_of(lesson.truth, &std::optional<Activity>::has_value)) {
        throw Error("no labelled stretch holds a whole 10 s window of acceleration");
    }
    return lesson;
}

std::optional<double> Confusion::recallPercent(Activity activity) const {
    const double all = std::accumulate(windows[activity].values.begin(), windows[activity].values.end(), 0.0);
    return all > 0.0 ? std::optional(100.0 * static_cast<double>(windows[activity][activity]) / all) : std::nullopt;
}

Training train(std::span<const Lesson> lessons, const FeatureSet& features, const std::stop_token& stop) {
    std::set<std::string> people;
    std::set<std::optional<Activity>> seen;
    for (const Lesson& lesson : lessons) {
        people.insert(lesson.person);
        seen.insert(lesson.truth.begin(), lesson.truth.end());
    }
    seen.erase(std::nullopt);
    if (seen.size() < 2) {
        throw Error("at least two different activities are needed to train on");
    }
    Training training{modelWithout(nullptr, lessons, features, stop), {}, people.size(), {}};
    for (const Activity activity : allActivities) {
        if (!seen.contains(activity)) {
            training.warnings.push_back(fmt::format("nobody is {}, so the model never says so", nameOf(activity)));
        }
    }
    if (features.classifier == Classifier::Forest && features.usesLean() && training.model.leaning.empty()) {
        training.warnings.emplace_back(
            "the lean is not used, as that needs a walk in the same session as each posture");
    }
    if (people.size() < 2) {
        training.warnings.emplace_back("there is only one person, so the model cannot be cross-validated");
        return training;
    }
    training.confusion.emplace();
    if (std::ranges::any_of(lessons, [](const Lesson& lesson) {
            return std::ranges::any_of(lesson.postures, &std::optional<Activity>::has_value);
        })) {
        training.warnings.emplace_back("where the thighs have sensors, they settle the posture and not the model");
    }
    for (const std::string& person : people) {
        throwIfStopped(stop);
        const ActivityModel model = modelWithout(&person, lessons, features, stop);
        for (const Lesson& lesson : lessons) {
            if (lesson.person == person) {
                judge(model, lesson, *training.confusion);
            }
        }
    }
    return training;
}

std::vector<std::filesystem::path> TrainingRequest::inputs() const {
    std::vector<std::filesystem::path> all = inputsOf(files, read);
    for (const std::filesystem::path& file : labelFolder ? files : std::vector<std::filesystem::path>()) {
        all.push_back(sourceOfLabels(*this, file));
    }
    return all;
}

Training trainOnFiles(const TrainingRequest& request, const std::stop_token& stop) {
    std::vector<Lesson> lessons;
    std::vector<std::string> notes;
    std::size_t nameless = 0;
    std::size_t stairs = 0;
    for (const std::filesystem::path& path : request.files) {
        const Recording recording = openAnnotated(path, request.read);
        for (const std::string& note : recording.notes) {
            notes.push_back(fmt::format("{}: {}", printable(path.filename().string()), note));
        }
        const std::filesystem::path source = sourceOfLabels(request, path);
        const Labels labels =
            withFileName(source.string(), [&] { return request.labelFolder ? labelsIn(source) : labelsOf(recording); });
        stairs += labels.stairs;
        std::string person =
            request.personParts > 0 ? firstParts(path.stem().string(), request.personParts) : recording.subject.code;
        if (person.empty()) {
            ++nameless;
            person = std::filesystem::weakly_canonical(path).string();
        }
        lessons.push_back(withFileName(path.string(), [&] {
            return lessonOf(recording, labels.activities, person, request.features, labels.transitions, stop);
        }));
    }
    Training training = train(lessons, request.features, stop);
    training.warnings.insert(training.warnings.end(), notes.begin(), notes.end());
    if (stairs > 0) {
        training.warnings.push_back(fmt::format("stairs have no class, so {} stretches on them were left out", stairs));
    }
    if (nameless > 0 && lessons.size() > 1) {
        training.warnings.push_back(fmt::format("each file without a subject code ({} of {}) counts as another person",
                                                nameless, lessons.size()));
    }
    return training;
}

} // namespace ecgait
