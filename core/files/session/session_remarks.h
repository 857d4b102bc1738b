#pragma once
#include "core/signal/recording.h"

namespace ecgait {

/// What a reader of the session must know: each warning that was given while it was recorded, and a change of unit.
[[nodiscard]] std::vector<std::string> remarksOnSession(const Recording& session);

} // namespace ecgait
