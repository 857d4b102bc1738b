#pragma once

#include "core/signal/recording.h"

namespace ecgait {

/// Holds an ECG that another program has handed over to the limits that the readers hold a file to. A NaN becomes a
/// gap. Throws `Error`.
[[nodiscard]] Recording recordingOfEcg(Signal runs);

} // namespace ecgait
