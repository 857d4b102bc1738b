#pragma once

#include "core/signal/recording.h"

namespace ecgait {

/// An annotation file in the MIT format. A marker's text is the annotation's mnemonic, such as "N", then its text.
/// Throws `Error` if the file is not of that format.
[[nodiscard]] std::vector<Marker> parseWfdbAnnotations(std::string_view bytes, Hertz frameRate);

} // namespace ecgait
