#pragma once
#include "core/signal/remedy.h"

namespace ecgait {

/// Each program's wording, for `setRemedyWording`.
[[nodiscard]] std::string_view remedyInTerminal(Remedy remedy);
[[nodiscard]] std::string_view remedyInWindow(Remedy remedy);

} // namespace ecgait
