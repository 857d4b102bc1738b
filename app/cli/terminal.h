#pragma once
#include "core/signal/error.h"
#include "core/signal/text.h"
#include "core/study/trial_result.h"

#include <nlohmann/json.hpp>

#include <string>
#include <vector>

namespace ecgait::cli {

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
[[nodiscard]] std::string inWords(const TrialResult& result);
/// In ASCII, so that nothing in a user's text can steer a terminal.
[[nodiscard]] std::string jsonText(const Json& json);
void printJson(const Json& json);
void printWarnings(std::string_view file, const std::vector<std::string>& warnings);
/// A label and its value, in two columns.
void printRow(std::string_view label, std::string_view value);

/// Per cent done, on standard error if that is a terminal. It wipes itself.
class ProgressLine {
public:
    explicit ProgressLine(std::string label);
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    ~ProgressLine();

    void operator()(double share);

private:
    std::string m_label;
    bool m_isTerminal;
    int m_percent = -1;
};

} // namespace ecgait::cli
