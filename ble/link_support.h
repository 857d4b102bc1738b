#pragma once
#include "core/signal/units.h"

#include <string_view>

namespace ecgait {

/// On a steady clock that, where there is one, also counts the time that the computer slept.
[[nodiscard]] Seconds hostTime();
/// Shown with `--log-link`.
void logLink(std::string_view line);

[[nodiscard]] inline std::chrono::milliseconds forTimer(Seconds time) {
    return std::chrono::ceil<std::chrono::milliseconds>(time);
}

} // namespace ecgait
