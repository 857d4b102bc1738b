#pragma once

#include "core/files/read_options.h"
#include "core/sources/source.h"

#include <memory>

namespace ecgait {

/// The ECG in the stream of that name, with the accelerometer's stream that goes with it. It gives up if no such stream
/// shows, and looks for ever for one that has dropped out. The options pick the channel, the units and the rate.
[[nodiscard]] std::unique_ptr<Source> lslSource(std::string name, ReadOptions options);

} // namespace ecgait
