#pragma once

#include "core/files/input_file.h"

#include <functional>

namespace ecgait {

/// UTF-8, UTF-16LE, UTF-16BE or Windows-1252.
[[nodiscard]] std::string encodingOf(InputFile& file);
[[nodiscard]] bool looksLikeText(InputFile& file);

/// A text file as UTF-8, piece by piece and without its byte-order mark.
class TextInput {
public:
    TextInput(InputFile& file, const std::string& encoding);
    explicit TextInput(InputFile& file) : TextInput(file, encodingOf(file)) {}

    /// Returns false at the end.
    bool appendTo(std::string& text);

private:
    InputFile* m_file;
    std::shared_ptr<void> m_converter; // none for UTF-8
    std::uint64_t m_offset = 0;
};

/// Lines end in LF, CR LF or CR. A line end between quotes belongs to its cell. `use` is also told whether the file
/// ends inside the line.
void forEachLine(TextInput input, const std::function<void(std::string_view, bool)>& use);

/// Throws `Error` for a file that is large or no text.
[[nodiscard]] std::string readSmallText(InputFile& file);
[[nodiscard]] inline std::string readSmallText(InputFile&& file) { return readSmallText(file); }

} // namespace ecgait
