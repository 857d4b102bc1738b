#pragma once
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string_view>

namespace ecgait {

/// A file that appears whole or not at all: it is written under another name until `commit`. What a killed
/// program left unfinished in the same folder is cleared away.
class OutputFile {
public:
    enum class Care : std::uint8_t {
        Usual,
        Private, ///< for its owner alone, and on the disk before it takes the old one's place
    };

    explicit OutputFile(std::filesystem::path path, Care care = Care::Usual);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    void write(std::string_view bytes);
    /// Ends the writing, still under the other name.
    void close();
    void commit();

private:
    void clearAbandoned() const;
    [[noreturn]] void fail() const;

    struct Closer {
        void operator()(std::FILE* file) const;
    };

    Care m_care;
    std::filesystem::path m_path;
    std::filesystem::path m_unfinished; // empty for a device or a pipe, which is written directly
    std::unique_ptr<std::FILE, Closer> m_file;
    std::unique_ptr<std::FILE, Closer> m_claim; // holds the lock that tells it from one that was left behind
};

/// True for a device or a pipe.
[[nodiscard]] bool isWrittenDirectly(const std::filesystem::path& path);
void writeWholeFile(const std::filesystem::path& path, std::string_view bytes);
/// None appears before all are written. Null entries are passed over.
void commitTogether(std::initializer_list<OutputFile*> files);
/// The path itself or, if it is taken, with a number added.
[[nodiscard]] std::filesystem::path unusedName(const std::filesystem::path& path);

} // namespace ecgait
