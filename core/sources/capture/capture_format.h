#pragma once
// The text of a capture, as docs/dev/links.md describes it. It is a stored format: its words never change.
#include "core/sources/belts/belt_options.h"
#include "core/sources/links/link_event.h"

#include <iosfwd>

namespace ecgait {

/// A log of all that happened on a source's links.
struct Capture {
    SourceAddress belt;
    BeltOptions options;
    std::vector<LinkEvent> events;
    bool isWhole = false; ///< it has its last line; a program that was killed leaves none
};

/// Throws `Error`, which names the line, for anything but a sound capture or the start of one.
[[nodiscard]] Capture readCapture(std::istream& text);

/// Gives the pieces of a capture's text, which must be stored in the order in which they were made.
class CaptureText {
public:
    [[nodiscard]] std::string header(const SourceAddress& belt, const BeltOptions& options, std::string_view version);
    [[nodiscard]] std::string line(const LinkEvent& event);
    [[nodiscard]] std::string lastLine() const;

private:
    [[nodiscard]] std::string counted(const std::string& content);

    std::uint32_t m_checksum = 0;
};

/// Without the time, such as "belt wrote 0100".
[[nodiscard]] std::string inWords(const LinkEvent& event);

} // namespace ecgait
