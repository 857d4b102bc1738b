#pragma once
#include "core/sources/belts/belt_options.h"
#include "core/sources/sources.h"

namespace ecgait {

/// A real belt at a `ble:` or `serial:` address, with the treadmill that the options name. It needs no event loop of
/// the caller's. Trouble shows in `status()`; if no sample ever comes, it gives up and ends with `hasFailed`.
/// `info()` learns the belt's name and streams as it connects. `stop()`, and so the destructor, stops the belt's
/// streams first, which takes a moment, or up to three times `times.answer` if the belt is silent.
[[nodiscard]] std::unique_ptr<Source> openBelt(const SourceAddress& address, const BeltOptions& options);

} // namespace ecgait
