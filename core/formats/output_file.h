#pragma once
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string_view>

namespace ecgait {

/// A file that appears whole or not at all: it is written under another name until `commit`.
class OutputFile {
public:
    explicit OutputFile(std::filesystem::path path);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    void write(std::string_view bytes);
    void commit();

private:
    [[noreturn]] void fail() const;

    struct Closer {
        void operator()(std::FILE* file) const;
    };

    std::filesystem::path m_path;
    std::filesystem::path m_unfinished; // empty for a device or a pipe, which is written directly
    std::unique_ptr<std::FILE, Closer> m_file;
};

} // namespace ecgait
