#pragma once
#include <functional>
#include <optional>

namespace ecgait {

/// The mean of an optional field, over the items that have it.
template <typename Items, typename Field> std::optional<double> meanOfKnown(const Items& items, Field field) {
    double sum = 0.0;
    double count = 0.0;
    for (const auto& item : items) {
        const std::optional<double>& value = std::invoke(field, item);
        sum += value.value_or(0.0);
        count += value ? 1.0 : 0.0;
    }
    return count > 0.0 ? std::optional(sum / count) : std::nullopt;
}

} // namespace ecgait
