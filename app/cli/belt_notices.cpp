#include "app/cli/belt_notices.h"

#include "app/cli/telling.h"
#include "app/common/platform/platform.h"
#include "core/signal/error.h"
#include "core/sources/belts/status_text.h"

#include <fmt/core.h>

namespace ecgait {

void BeltNotices::update() {
    const SourceStatus status = m_source->status();
    const std::string trouble = describeTrouble(status);
    const bool isFirstFlow = status.rate && status.problem.empty() && !m_hasFlowed;
    m_hasFlowed = m_hasFlowed || isFirstFlow;
    // Before the first sample all is progress, and a script gets only the one line of a failure.
    if (status.hasFailed || (trouble == m_trouble && !isFirstFlow) || (!m_hasFlowed && !errorsGoToTerminal())) {
        return;
    }
    m_trouble = trouble;
    const std::string name = m_source->info().name;
    if (isFirstFlow || trouble.empty()) {
        tell(stderr, "ecgait-cli: {}: connected, {}{}\n", name, describeFigures(status),
             status.firmware.empty() ? "" : ", firmware " + status.firmware);
    }
    if (!trouble.empty()) {
        tell(stderr, "ecgait-cli: {}{}: {}\n", m_hasFlowed ? "warning: " : "", name, trouble);
    }
}

void BeltNotices::throwIfFailed() const {
    if (const SourceStatus status = m_source->status(); status.hasFailed) {
        throw Error(m_source->info().name + ": " + status.problem);
    }
}

} // namespace ecgait
