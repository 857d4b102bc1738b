#pragma once

#include "core/signal/recording.h"

namespace ecgait {

/// What is wrong with the samples of a stretch.
struct SignalState {
    Seconds ecgMissing{};
    std::string gap; ///< such as "gap of 4 s"; empty without one
    bool isClipped = false;
};

[[nodiscard]] SignalState signalStateOf(const Recording& recording, TimeSpan span);

} // namespace ecgait
