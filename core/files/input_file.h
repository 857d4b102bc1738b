#pragma once
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>

namespace ecgait {

/// A file read by position. Its errors name the cause; the caller adds the file's name.
class InputFile {
public:
    explicit InputFile(std::filesystem::path path);

    [[nodiscard]] const std::filesystem::path& path() const { return m_path; }
    [[nodiscard]] std::uint64_t size() const { return m_size; }
    /// Fewer bytes at the end of the file, so a header's promise cannot cause a large allocation.
    [[nodiscard]] std::string read(std::uint64_t offset, std::uint64_t count);

private:
    std::filesystem::path m_path;
    std::uint64_t m_size = 0;
    std::ifstream m_stream;
};

} // namespace ecgait
