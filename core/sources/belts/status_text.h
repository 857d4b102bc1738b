#pragma once
#include "core/sources/source.h"

namespace ecgait {

/// For a status bar, such as "battery 82 %, 130.0 Hz, no loss"; without the problem and the warnings.
[[nodiscard]] std::string describeFigures(const SourceStatus& status);
/// The problem or else the warnings, in one line; empty if all is well.
[[nodiscard]] std::string describeTrouble(const SourceStatus& status);

} // namespace ecgait
