#include "core/study/review_points.h"

#include "core/signal/statistics.h"

#include <algorithm>

namespace ecgait {
namespace {

/// So that a jump from the middle of one does not find it again.
bool liesBeyond(TimeSpan span, Seconds from, bool isForward) {
    constexpr Seconds sameMoment{0.001};
    const Seconds ahead = span.start + span.length() / 2.0 - from;
    return (isForward ? ahead : -ahead) > sameMoment;
}

} // namespace

std::optional<TimeSpan> nextDoubtfulStretch(const Tracking& tracking, std::span<const Ruling> rulings, Seconds from,
                                            bool isForward) {
    constexpr Seconds longestBreak{3.0};
    std::vector<TimeSpan> stretches;
    for (const TrackedSecond& second : tracking.seconds) {
        const auto isRuled = [&](const Ruling& ruling) {
            return ruling.span.contains(second.span.start + Seconds(0.5));
        };
        if ((second.isDoubtful() || second.state == GaitState::Unknown) && std::ranges::none_of(rulings, isRuled)) {
            const bool joins = !stretches.empty() && second.span.start - stretches.back().end <= longestBreak;
            (joins ? stretches.back() : stretches.emplace_back(second.span)).end = second.span.end;
        }
    }
    std::erase_if(stretches, [=](TimeSpan span) { return !liesBeyond(span, from, isForward); });
    return stretches.empty() ? std::nullopt : std::optional(isForward ? stretches.front() : stretches.back());
}

std::optional<TimeSpan> nextOddInterval(const Tracking& tracking, Seconds from, bool isForward) {
    constexpr std::ptrdiff_t around = 5;
    const std::vector<Seconds>& beats = tracking.beats;
    const auto intervalTo = [&beats](std::ptrdiff_t i) { return TimeSpan{beats.begin()[i - 1], beats.begin()[i]}; };
    const auto isClear = [&tracking](Seconds time) {
        const TrackedSecond* second = tracking.secondAt(time);
        return second != nullptr && second->heartBpm;
    };
    const std::ptrdiff_t count = std::ssize(beats);
    const std::ptrdiff_t next = std::ranges::lower_bound(beats, from) - beats.begin();
    for (std::ptrdiff_t i = isForward ? std::max<std::ptrdiff_t>(next, 1) : std::min(next, count - 1);
         i >= 1 && i < count; i += isForward ? 1 : -1) {
        const TimeSpan interval = intervalTo(i);
        std::vector<float> others;
        for (std::ptrdiff_t near = std::max<std::ptrdiff_t>(1, i - around); near < std::min(count, i + around + 1);
             ++near) {
            others.push_back(static_cast<float>(intervalTo(near).length().count()));
        }
        const bool isOdd = std::abs(interval.length().count() / median(std::move(others)) - 1.0) > 0.2;
        if (isOdd && liesBeyond(interval, from, isForward) && isClear(interval.start) && isClear(interval.end) &&
            isClear(interval.start + interval.length() / 2.0)) {
            return interval;
        }
    }
    return std::nullopt;
}

} // namespace ecgait
