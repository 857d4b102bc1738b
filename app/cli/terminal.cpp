#include "app/cli/terminal.h"

#include "app/common/platform/platform.h"

#include <fmt/core.h>

namespace ecgait::cli {

std::string inWords(const TrialResult& result) {
    std::string text = fmt::format("{}: reference {}", printable(result.trial.name),
                                   result.reference() ? fmt::format("{:g}", *result.reference()) : "-");
    for (const Method method : allMethods) {
        const std::optional<std::size_t> steps = result.counts->ecg[method];
        const std::optional<double> accuracy = result.accuracyPercent(method);
        text += fmt::format(", {} {}{}", nameOf(method), steps ? std::to_string(*steps) : "-",
                            accuracy ? fmt::format(" ({:.1f} %)", *accuracy) : "");
        text += method == Method::ImfSelect && steps ? " by IMF " + result.counts->imfsChosen() : "";
    }
    if (const auto& corrected = result.counts->corrected) {
        text += fmt::format("; corrected: tracker {}", corrected->steps ? std::to_string(*corrected->steps) : "-");
    }
    text += result.counts->heartBpm ? fmt::format("; heart {:.0f} a minute", *result.counts->heartBpm) : "";
    text += result.counts->changedSettings.empty() ? "" : "; changed settings: " + result.counts->changedSettings;
    return result.flagsInWords().empty() ? text : text + "; FLAGGED: " + result.flagsInWords();
}

void printJson(const Json& json) { fmt::print("{}\n", jsonText(json)); }

void printWarnings(std::string_view file, const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) {
        fmt::print(stderr, "ecgait-cli: warning: {}: {}\n", printable(file), printable(warning));
    }
}

void printRow(std::string_view label, std::string_view value) { fmt::print("{:<18}{}\n", label, printable(value)); }

ProgressLine::ProgressLine(std::string label) : m_label(std::move(label)), m_isTerminal(errorsGoToTerminal()) {}

ProgressLine::~ProgressLine() {
    if (m_percent >= 0) {
        static_cast<void>(std::fputs("\r\x1b[K", stderr));
    }
}

void ProgressLine::operator()(double share) {
    if (const auto percent = static_cast<int>(100.0 * share); m_isTerminal && percent > m_percent) {
        m_percent = percent;
        fmt::print(stderr, "\r{} {:3} %", m_label, percent);
    }
}

} // namespace ecgait::cli
