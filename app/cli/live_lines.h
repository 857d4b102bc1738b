#pragma once

#include "app/cli/telling.h"
#include "core/session/live_pipeline.h"

namespace ecgait::cli {

[[nodiscard]] std::string headingOfCounts();
void tellCounts(Teller teller, const LiveSnapshot& snapshot, const SourceStatus& status);

} // namespace ecgait::cli
