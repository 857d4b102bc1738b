#include "core/motion/heart/heartbeats.h"

#include <algorithm>

namespace ecgait {
namespace {

bool isRecorded(TimeSpan span, const Signal& ecg) {
    auto segment = std::ranges::upper_bound(ecg, span.start, {}, &SampleBlock::end);
    if (segment == ecg.end() || segment->start > span.start) {
        return false;
    }
    for (; segment->end() < span.end; ++segment) {
        if (segment + 1 == ecg.end() || !(segment + 1)->follows(segment->end())) {
            return false;
        }
    }
    return true;
}

bool isClearWithin(TimeSpan span, const Tracking& tracking) {
    constexpr Seconds step{0.5};
    for (Seconds time = span.start + step; time < span.end; time += step) {
        const TrackedSecond* second = tracking.secondAt(time);
        if (second != nullptr ? !second->heartBpm : time < tracking.seconds.back().span.end) {
            return false;
        }
    }
    return true;
}

} // namespace

std::vector<TimeSpan> rrIntervals(const Tracking& tracking, const Signal& ecg) {
    std::vector<TimeSpan> intervals;
    if (tracking.seconds.empty()) {
        return intervals;
    }
    const std::vector<Seconds> clear = tracking.clearBeats();
    for (std::size_t i = 1; i < clear.size(); ++i) {
        const TimeSpan span{clear[i - 1], clear[i]};
        const bool areNeighbours = *std::ranges::upper_bound(tracking.beats, span.start) == span.end;
        if (areNeighbours && isRecorded(span, ecg) && isClearWithin(span, tracking)) {
            intervals.push_back(span);
        }
    }
    return intervals;
}

Heartbeats Heartbeats::of(const Tracking& tracking, const Signal& ecg) {
    return {tracking.beats, labelBeats(tracking), rrIntervals(tracking, ecg)};
}

std::span<const BeatLabel> Heartbeats::labelsWithin(TimeSpan span) const {
    const auto from = [this](Seconds time) {
        return labels.begin() + (std::ranges::lower_bound(times, time) - times.begin());
    };
    return {from(span.start), from(span.end)};
}

std::span<const TimeSpan> Heartbeats::intervalsWithin(TimeSpan span) const {
    const auto first = std::ranges::lower_bound(intervals, span.start, {}, &TimeSpan::start);
    return {first, std::max(first, std::ranges::lower_bound(intervals, span.end, {}, &TimeSpan::end))};
}

std::vector<TimeSpan> Heartbeats::normalIntervals(TimeSpan span) const {
    std::vector<TimeSpan> normal;
    std::ranges::copy_if(intervalsWithin(span), std::back_inserter(normal), [this](TimeSpan interval) {
        return labelAt(interval.start) == BeatLabel::Normal && labelAt(interval.end) == BeatLabel::Normal;
    });
    return normal;
}

std::vector<StepPhase> Heartbeats::phasesOf(std::span<const Seconds> steps) const {
    constexpr Seconds reach{4.0};
    std::vector<StepPhase> phases;
    const std::vector<TimeSpan> normal =
        normalIntervals(steps.empty() ? TimeSpan() : TimeSpan{steps.front() - reach, steps.back() + reach});
    for (const Seconds step : steps) {
        if (const auto interval = std::ranges::upper_bound(normal, step, {}, &TimeSpan::end);
            interval != normal.end() && interval->contains(step)) {
            phases.push_back({step, (step - interval->start) / interval->length()});
        }
    }
    return phases;
}

} // namespace ecgait
