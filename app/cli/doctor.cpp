#include "ble/doctor.h"
#include "app/cli/commands.h"
#include "app/cli/terminal.h"
#include "core/session/lsl/streams.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait::cli {

void runDoctor(const Options& options, const std::stop_token& /*stop*/) {
    const bool needsLsl = options.source.kind == SourceAddress::Kind::Lsl;
    std::vector<Finding> findings = needsLsl ? std::vector<Finding>() : checkSetUp(options.source);
    if (!options.source.isDevice()) {
        findings.push_back(checkLsl());
        findings.back().isFine = findings.back().isFine || !needsLsl; // a belt does without it
    }
    const auto problems = std::ranges::count(findings, false, &Finding::isFine);
    Json checks = Json::array();
    for (const Finding& finding : findings) {
        checks.push_back({{"check", finding.key}, {"fine", finding.isFine}, {"text", finding.text}});
        if (!options.json) {
            fmt::print("{:<8} {}\n", finding.isFine ? "fine" : "PROBLEM", finding.text);
        }
    }
    if (options.json) {
        printJson({{"fine", problems == 0}, {"checks", checks}});
    }
    if (problems > 0) {
        static_cast<void>(std::fflush(stdout));
        throw Error(fmt::format("the check found {} problem{}", problems, problems == 1 ? "" : "s"));
    }
}

} // namespace ecgait::cli
