#pragma once

#include "core/files/input_file.h"

#include <optional>

namespace ecgait {

/// Whether a file with this start is text, in UTF-16 or in an encoding that holds ASCII.
[[nodiscard]] bool looksLikeText(std::string_view start);

/// A text file, piece by piece and without its byte-order mark. UTF-16 becomes UTF-8; other bytes stay as they are,
/// and `printable` settles between UTF-8 and Windows-1252 for the few that are not ASCII.
class TextInput {
public:
    explicit TextInput(InputFile& file);

    /// Returns false at the end.
    bool appendTo(std::string& text);

private:
    InputFile* m_file;
    std::optional<std::size_t> m_lowByte; // its place in a UTF-16 unit
    std::uint64_t m_offset = 0;
};

/// Lines that end in LF, CR LF or CR. A line end between quotes belongs to its cell.
class LineReader {
public:
    explicit LineReader(InputFile& file) : m_input(file) {}

    /// Valid until the next call.
    [[nodiscard]] std::optional<std::string_view> next();
    /// Of the latest line, from 1.
    [[nodiscard]] std::size_t number() const { return m_number; }
    /// Whether the file ended inside the latest line.
    [[nodiscard]] bool isUnfinished() const { return m_unfinished; }

private:
    [[nodiscard]] std::size_t endOfLine(std::size_t from) const;
    void refill();

    TextInput m_input;
    std::string m_text;
    std::size_t m_next = 0;
    std::size_t m_number = 0;
    bool m_ended = false;
    bool m_unfinished = false;
};

} // namespace ecgait
