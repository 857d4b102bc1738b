#include "core/files/input_file.h"

#include "core/signal/error.h"
#include "core/signal/text.h"

#include <cerrno>

namespace ecgait {

InputFile::InputFile(std::filesystem::path path) : m_path(std::move(path)) {
    std::error_code error;
    const std::filesystem::file_status status = std::filesystem::status(m_path, error);
    if (error) {
        throw Error(lowered(error.message()));
    }
    if (!is_regular_file(status)) {
        throw Error(is_directory(status) ? "this is a folder, not a file" : "this is not a regular file");
    }
    m_stream.open(m_path, std::ios::binary);
    if (!m_stream) {
        throw Error("cannot be read: " + lowered(std::generic_category().message(errno)));
    }
    m_size = static_cast<std::uint64_t>(m_stream.seekg(0, std::ios::end).tellg());
}

std::string InputFile::read(std::uint64_t offset, std::uint64_t count) {
    std::string bytes(std::min(count, m_size - std::min(offset, m_size)), '\0');
    if (!bytes.empty() && !m_stream.seekg(static_cast<std::streamoff>(offset))
                               .read(bytes.data(), static_cast<std::streamsize>(bytes.size()))) {
        throw Error("reading failed; the disk may be gone or the file changed");
    }
    return bytes;
}

} // namespace ecgait
