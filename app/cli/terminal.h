#pragma once
#include "core/signal/error.h"
#include "core/signal/text.h"
#include "core/study/json/json_values.h"
#include "core/study/trial_result.h"

#include <string>
#include <vector>

namespace ecgait::cli {

[[nodiscard]] std::string inWords(const TrialResult& result);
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
