#include "core/motion/rr_intervals.h"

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

} // namespace ecgait
