#include "core/signal/activity.h"

#include <algorithm>

namespace ecgait {

std::string_view nameOf(Activity activity) { return activityNames.at(static_cast<std::size_t>(activity)); }

std::optional<Activity> activityNamed(std::string_view name) {
    const auto* found = std::ranges::find(allActivities, name, [](Activity activity) { return nameOf(activity); });
    return found == allActivities.end() ? std::nullopt : std::optional(*found);
}

std::vector<ActivitySpan> joinedWithin(std::span<const ActivitySpan> spans, TimeSpan span) {
    std::vector<ActivitySpan> joined;
    for (ActivitySpan next : spans) {
        next.span = {std::max(next.span.start, span.start), std::min(next.span.end, span.end)};
        if (next.span.length() <= Seconds{}) {
            continue;
        }
        if (!joined.empty() && joined.back().activity == next.activity && joined.back().span.end >= next.span.start) {
            joined.back().span.end = next.span.end;
        } else {
            joined.push_back(next);
        }
    }
    return joined;
}

PerActivity<Seconds> totalsOf(std::span<const ActivitySpan> spans) {
    PerActivity<Seconds> totals;
    for (const ActivitySpan& each : spans) {
        totals[each.activity] += each.span.length();
    }
    return totals;
}

} // namespace ecgait
