#pragma once

#include "core/signal/recording.h"

#include <nlohmann/json.hpp>

namespace ecgait {

using Json = nlohmann::ordered_json;

template <typename Value> [[nodiscard]] Json orNull(const std::optional<Value>& value) {
    return value ? Json(*value) : Json();
}

/// An array even if there are no items.
template <typename Items, typename Convert> [[nodiscard]] Json listOf(const Items& items, Convert convert) {
    Json list = Json::array();
    for (const auto& item : items) {
        list.push_back(convert(item));
    }
    return list;
}

[[nodiscard]] Json textOrNull(const std::string& text);
[[nodiscard]] Json roundedTo(int decimals, std::optional<double> value);
/// Both to the millisecond.
[[nodiscard]] Json timeToJson(Seconds time);
[[nodiscard]] Json spanToJson(TimeSpan span);
[[nodiscard]] Json trialToJson(const Trial& trial);
/// In ASCII, so that nothing in a user's text can steer a terminal.
[[nodiscard]] std::string jsonText(const Json& json);

} // namespace ecgait
