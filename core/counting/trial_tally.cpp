#include "core/counting/trial_tally.h"

#include <algorithm>

namespace ecgait {

std::size_t TrialTally::Bound::follow(const Tally& tally, Seconds time) {
    const StepCount& known = tally.history;
    if (!stepsBefore || known.counted.empty() || known.counted.front().start <= time) {
        const auto later = static_cast<std::size_t>(known.times.end() - std::ranges::lower_bound(known.times, time));
        stepsBefore = tally.steps - std::min(tally.steps, later);
    }
    return *stepsBefore;
}

Results TrialTally::within(const Results& live, TimeSpan span) {
    Results part = live;
    const auto cut = [span](Tally& tally, std::array<Bound, 2>& bounds) {
        const std::size_t first = bounds[0].follow(tally, span.start);
        tally = {std::max(first, bounds[1].follow(tally, span.end)) - first, tally.history};
    };
    cut(part.reference, m_reference);
    for (const Method method : allMethods) {
        cut(part.ecg[method], m_ecg[method]);
    }
    double pending = 0.0;
    for (const TrackedSecond& second : live.provisionalSeconds) {
        const Seconds end =
            &second == &live.provisionalSeconds.back() ? second.span.end + Seconds(1.0) : second.span.end;
        pending += 2.0 * second.stride.count() *
                   std::max(0.0, (std::min(end, span.end) - std::max(second.span.start, span.start)).count());
    }
    const bool holdsAll = !live.provisionalSeconds.empty() &&
                          span.start <= live.provisionalSeconds.front().span.start &&
                          span.end > live.provisionalSeconds.back().span.end + Seconds(3.0);
    part.pendingSteps = holdsAll ? live.pendingSteps : std::min(live.pendingSteps, static_cast<std::size_t>(pending));
    part.doubt = {};
    return part;
}

} // namespace ecgait
