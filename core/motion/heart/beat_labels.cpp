#include "core/motion/heart/beat_labels.h"

#include "core/signal/statistics.h"

#include <numeric>

namespace ecgait {
namespace {

/// Beats that share one usual shape and one threshold.
constexpr std::size_t block = 16;

struct Beat {
    float interval = 0.0F; ///< before it, in seconds
    std::optional<QrsRises> rises;
    float mismatch = 0.0F;      ///< its distance from the usual shape, as a share of that shape's size
    float usualMismatch = 0.0F; ///< which noise gives the beats around it
    float expected = 0.0F;      ///< interval
    float margin = 0.0F;        ///< by which a normal one may differ from that

    [[nodiscard]] bool isOdd() const { return mismatch > std::clamp(3.0F * usualMismatch, 0.45F, 0.65F); }
    [[nodiscard]] bool isSuspect() const { return mismatch > std::max(0.25F, 2.5F * usualMismatch); }
};

std::span<Beat> around(std::span<Beat> beats, std::size_t first, std::size_t before, std::size_t after) {
    const std::size_t start = first - std::min(first, before);
    return beats.subspan(start, std::min(beats.size(), first + after) - start);
}

float medianInterval(std::span<const Beat> beats) {
    std::vector<float> intervals(beats.size());
    std::ranges::transform(beats, intervals.begin(), &Beat::interval);
    return median(std::move(intervals));
}

/// Breathing changes a beat's size, so that counts only beyond a limit.
float mismatchOf(const QrsRises& rises, const QrsRises& usual) {
    const float energy = std::inner_product(usual.begin(), usual.end(), usual.begin(), 1e-30F);
    const float gain =
        std::clamp(std::inner_product(rises.begin(), rises.end(), usual.begin(), 0.0F) / energy, 0.65F, 1.5F);
    const float error =
        std::transform_reduce(rises.begin(), rises.end(), usual.begin(), 0.0F, std::plus(),
                              [gain](float own, float other) { return (own - gain * other) * (own - gain * other); });
    return std::sqrt(error / energy / gain);
}

/// The usual shape is that of the beats after the longer intervals, as even in bigeminy those are the normal ones.
void compareShapes(std::span<Beat> judged, std::span<const Beat> near) {
    const float middle = medianInterval(near);
    std::vector<QrsRises> timely;
    for (const Beat& beat : near) {
        if (beat.rises && beat.interval >= middle) {
            timely.push_back(*beat.rises);
        }
    }
    QrsRises usual{};
    std::vector<float> values(timely.size());
    for (std::size_t i = 0; i < usual.size(); ++i) {
        std::ranges::transform(timely, values.begin(), [i](const QrsRises& rises) { return rises[i]; });
        usual[i] = median(values);
    }
    std::ranges::transform(timely, values.begin(),
                           [&usual](const QrsRises& rises) { return mismatchOf(rises, usual); });
    const float usualMismatch = median(std::move(values));
    for (Beat& beat : judged) {
        beat.usualMismatch = usualMismatch;
        beat.mismatch = beat.rises && !timely.empty() ? mismatchOf(*beat.rises, usual) : 0.0F;
    }
}

/// After Lipponen and Tarvainen: the median of eleven intervals, and 5.2 quartile deviations of 91 successive
/// differences. Only intervals between beats of the usual shape enter, so that many ectopic ones do not widen it.
void expectIntervals(std::span<Beat> beats) {
    std::vector<std::size_t> sound;
    for (std::size_t i = 1; i < beats.size(); ++i) {
        if (!beats[i].isSuspect() && !beats[i - 1].isSuspect()) {
            sound.push_back(i);
        }
    }
    const auto from = [&](std::size_t place, std::size_t back) {
        return std::ranges::lower_bound(sound, place - std::min(place, back));
    };
    float deviation = 0.0F;
    for (std::size_t i = 0; i < beats.size(); ++i) {
        std::vector<float> values;
        if (i % block == 0) {
            for (auto each = from(i, 37), last = from(i + 53, 0); last - each > 1; ++each) {
                if (each[1] == each[0] + 1) {
                    values.push_back(std::abs(beats[each[1]].interval - beats[each[0]].interval));
                }
            }
            deviation = values.size() > 4 ? median(values) : 0.0F;
        }
        values.clear();
        const auto own = from(i, 0);
        std::transform(own - std::min<std::ptrdiff_t>(own - from(i, 30), 5),
                       own + std::min<std::ptrdiff_t>(from(i + 30, 0) - own, 6), std::back_inserter(values),
                       [&](std::size_t place) { return beats[place].interval; });
        Beat& beat = beats[i];
        beat.expected = values.size() > 2 ? median(std::move(values)) : medianInterval(around(beats, i, 5, 6));
        beat.margin = std::clamp(5.2F * deviation, 0.1F * beat.expected, 0.25F * beat.expected);
    }
}

/// `before` is the last interval, if that was between two normal beats.
BeatLabel labelOf(const Beat& beat, const Beat& next, std::optional<float> before, bool followsNormal) {
    const float own = beat.interval;
    const float expected = beat.expected;
    const bool pauseFollows = next.interval > own + beat.margin;
    const bool isEarly =
        followsNormal || beat.isOdd()
            ? own < std::min(before.value_or(expected), 1.1F * expected) - beat.margin &&
                  (pauseFollows || own < 0.75F * expected)
            : own < std::min(0.78F * expected, expected - beat.margin) && (pauseFollows || own < 0.7F * expected);
    if (own + next.interval < 1.25F * expected && own < 0.75F * expected && beat.mismatch > next.mismatch) {
        return BeatLabel::Artefact; // an extra one
    }
    if (isEarly || (beat.isOdd() && own < 0.95F * expected)) {
        return beat.usualMismatch < 0.3F || !beat.isOdd() ? BeatLabel::Ectopic : BeatLabel::Artefact;
    }
    const bool isShifted =
        (own - expected) * (next.interval - expected) < 0.0F &&
        std::max(std::abs(own - expected), std::abs(next.interval - expected)) > std::max(0.5F * beat.margin, 0.03F);
    const bool followsMissed = followsNormal && own > 1.5F * expected;
    return beat.isOdd() || (beat.isSuspect() && isShifted) || followsMissed ? BeatLabel::Artefact : BeatLabel::Normal;
}

/// Of beats between which there is no hole.
void labelRun(std::span<Beat> beats, std::span<BeatLabel> labels) {
    if (beats.size() < 4) {
        return;
    }
    beats[0].interval = medianInterval(around(beats, 1, 0, 5));
    for (std::size_t first = 0; first < beats.size(); first += block) {
        compareShapes(around(beats, first, 0, block), around(beats, first, 2 * block, 3 * block));
    }
    expectIntervals(beats);
    for (std::size_t i = 0, normalRun = 1; i < beats.size(); ++i) {
        const Beat next = i + 1 < beats.size() ? beats[i + 1] : Beat{.interval = beats[i].expected};
        labels[i] =
            labelOf(beats[i], next, normalRun > 1 ? std::optional(beats[i - 1].interval) : std::nullopt, normalRun > 0);
        normalRun = labels[i] == BeatLabel::Normal ? normalRun + 1 : 0;
    }
}

} // namespace

std::string_view nameOf(BeatLabel label) {
    constexpr std::array<std::string_view, 3> names{"normal", "ectopic", "artefact"};
    return names.at(static_cast<std::size_t>(label));
}

std::vector<BeatLabel> labelBeats(const Tracking& tracking) {
    constexpr Seconds hole{4.0};
    const std::vector<Seconds>& times = tracking.beats;
    std::vector<BeatLabel> labels(times.size(), BeatLabel::Artefact);
    std::vector<Beat> run;
    for (std::size_t i = 0; i < times.size(); ++i) {
        const auto outline = std::ranges::lower_bound(tracking.outlines, times[i], {}, &BeatOutline::time);
        const bool isDetected = outline != tracking.outlines.end() && outline->time() == times[i];
        run.push_back({run.empty() ? 0.0F : static_cast<float>((times[i] - times[i - 1]).count()),
                       isDetected ? std::optional(outline->rises()) : std::nullopt});
        if (i + 1 == times.size() || times[i + 1] - times[i] > hole) {
            labelRun(run, std::span(labels).subspan(i + 1 - run.size(), run.size()));
            run.clear();
        }
    }
    const std::vector<Seconds> clear = tracking.clearBeats();
    for (std::size_t i = 0; i < times.size(); ++i) {
        labels[i] = std::ranges::binary_search(clear, times[i]) ? labels[i] : BeatLabel::Artefact;
    }
    return labels;
}

} // namespace ecgait
