#pragma once
#include "core/signal/units.h"

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace ecgait {

enum class Activity : std::uint8_t { Lying, Sitting, Standing, Walking, Running };

constexpr std::array allActivities{Activity::Lying, Activity::Sitting, Activity::Standing, Activity::Walking,
                                   Activity::Running};
inline constexpr std::array activityNames{"lying", "sitting", "standing", "walking", "running"};
/// Windows start at multiples of this.
constexpr Seconds activityWindow{10.0};

template <typename Value> struct PerActivity {
    std::array<Value, allActivities.size()> values{};

    Value& operator[](Activity activity) { return values.at(static_cast<std::size_t>(activity)); }
    const Value& operator[](Activity activity) const { return values.at(static_cast<std::size_t>(activity)); }
};

[[nodiscard]] std::string_view nameOf(Activity activity);
[[nodiscard]] std::optional<Activity> activityNamed(std::string_view name);

struct ActivitySpan {
    TimeSpan span;
    Activity activity = Activity::Lying;

    bool operator==(const ActivitySpan&) const = default;
};

/// Cut to `span`, and with neighbours of one activity joined.
[[nodiscard]] std::vector<ActivitySpan> joinedWithin(std::span<const ActivitySpan> spans, TimeSpan span);
[[nodiscard]] PerActivity<Seconds> totalsOf(std::span<const ActivitySpan> spans);

} // namespace ecgait
