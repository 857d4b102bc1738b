#include "core/counting/tracker/tracking.h"

#include <algorithm>

namespace ecgait {
namespace {

auto firstEndingAfter(const std::vector<TrackedSecond>& seconds, Seconds time) {
    return std::ranges::upper_bound(seconds, time, {}, [](const TrackedSecond& second) { return second.span.end; });
}

} // namespace

std::string_view nameOf(GaitState state) {
    constexpr std::array<std::string_view, 3> names{"rest", "gait", "unknown"};
    return names.at(static_cast<std::size_t>(state));
}

Seconds Tracking::end() const {
    return std::max(seconds.empty() ? Seconds{} : seconds.back().span.end, beats.empty() ? Seconds{} : beats.back());
}

void Tracking::append(const Tracking& later) {
    seconds.insert(seconds.end(), later.seconds.begin(), later.seconds.end());
    beats.insert(beats.end(), later.beats.begin(), later.beats.end());
    outlines.insert(outlines.end(), later.outlines.begin(), later.outlines.end());
}

void Tracking::catchUpWith(const Tracking& recent) {
    seconds.insert(seconds.end(),
                   firstEndingAfter(recent.seconds, seconds.empty() ? Seconds::min() : seconds.back().span.end),
                   recent.seconds.end());
    beats.insert(beats.end(), std::ranges::upper_bound(recent.beats, beats.empty() ? Seconds::min() : beats.back()),
                 recent.beats.end());
    const Seconds last = outlines.empty() ? Seconds::min() : outlines.back().time();
    outlines.insert(outlines.end(), std::ranges::upper_bound(recent.outlines, last, {}, &BeatOutline::time),
                    recent.outlines.end());
}

Tracking Tracking::within(TimeSpan span) const {
    Tracking part{{}, {std::ranges::lower_bound(beats, span.start), std::ranges::lower_bound(beats, span.end)}};
    part.outlines.assign(std::ranges::lower_bound(outlines, span.start, {}, &BeatOutline::time),
                         std::ranges::lower_bound(outlines, span.end, {}, &BeatOutline::time));
    for (auto second = firstEndingAfter(seconds, span.start); second != seconds.end() && second->span.start < span.end;
         ++second) {
        part.seconds.push_back(*second);
    }
    return part;
}

const TrackedSecond* Tracking::secondAt(Seconds time) const {
    const auto second = firstEndingAfter(seconds, time);
    return second != seconds.end() && second->span.contains(time) ? &*second : nullptr;
}

std::vector<Seconds> Tracking::clearBeats() const {
    std::vector<Seconds> clear;
    std::ranges::copy_if(beats, std::back_inserter(clear), [this](Seconds beat) {
        const TrackedSecond* second =
            !seconds.empty() && beat >= seconds.back().span.end ? &seconds.back() : secondAt(beat);
        return second != nullptr && second->heartBpm;
    });
    return clear;
}

CoveredMean Tracking::heartBpm(TimeSpan range) const {
    CoveredMean mean(range);
    for (auto second = firstEndingAfter(seconds, range.start);
         second != seconds.end() && second->span.start < range.end; ++second) {
        mean.add(second->span, second->heartBpm);
    }
    return mean;
}

void Tracking::dropNoise() {
    std::erase_if(beats, [this](Seconds beat) {
        const TrackedSecond* second = secondAt(beat);
        return second != nullptr && second->beatsAreNoise;
    });
}

} // namespace ecgait
