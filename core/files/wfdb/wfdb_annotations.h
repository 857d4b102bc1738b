#pragma once

#include "core/signal/recording.h"

namespace ecgait {

/// An annotation file in the MIT format. A marker's text is the annotation's mnemonic, such as "N", then its text.
/// Throws `Error` if the file is not of that format.
[[nodiscard]] std::vector<Marker> parseWfdbAnnotations(std::string_view bytes, Hertz frameRate);

/// In bytes; a duration needs some of the format's 255.
constexpr std::size_t longestWfdbNote = 220;
/// An annotation file of comments, to the millisecond. The format has no durations, so they go before the text.
/// Other programs take a comment at time 0 for a definition and hide it, so the earliest is at 1 ms.
[[nodiscard]] std::string formatWfdbNotes(std::vector<Marker> markers);
/// The way back.
void restoreExportedNote(Marker& marker);

} // namespace ecgait
