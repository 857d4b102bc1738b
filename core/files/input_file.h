#pragma once
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace ecgait {

class InputFile;

/// Where a file and its companions lie: on the disk, or in an unpacked archive.
class Folder {
public:
    /// An archive's files. Their names are only ever keys, and never paths.
    using Members = std::map<std::string, std::string, std::less<>>;

    Folder() = default;
    explicit Folder(std::filesystem::path path) : m_path(std::move(path)) {}
    /// The members whose names start with `prefix`.
    Folder(std::shared_ptr<const Members> members, std::string prefix)
        : m_members(std::move(members)), m_prefix(std::move(prefix)) {}

    [[nodiscard]] std::vector<std::string> names() const;
    [[nodiscard]] bool has(const std::string& name) const;
    [[nodiscard]] InputFile open(const std::string& name) const;

private:
    std::filesystem::path m_path;
    std::shared_ptr<const Members> m_members;
    std::string m_prefix;
};

/// A file read by position. Its errors name the cause; the caller adds the file's name.
class InputFile {
public:
    explicit InputFile(std::filesystem::path path);
    /// A file that is held in memory.
    InputFile(const std::string& name, std::shared_ptr<const std::string> bytes, Folder folder);

    /// Only a name, unless the file is on the disk.
    [[nodiscard]] const std::filesystem::path& path() const { return m_path; }
    [[nodiscard]] std::string name() const { return m_path.filename().string(); }
    [[nodiscard]] const Folder& folder() const { return m_folder; }
    [[nodiscard]] bool isOnDisk() const { return m_bytes == nullptr; }
    [[nodiscard]] std::uint64_t size() const { return m_size; }
    /// Fewer bytes at the end of the file, so a header's promise cannot cause a large allocation.
    [[nodiscard]] std::string read(std::uint64_t offset, std::uint64_t count);
    /// A file with other bytes, in the same place.
    [[nodiscard]] InputFile withBytes(std::string bytes) const;

private:
    std::filesystem::path m_path;
    Folder m_folder;
    std::uint64_t m_size = 0;
    std::ifstream m_stream;
    std::shared_ptr<const std::string> m_bytes;
};

/// Such as "a.atr" for "a.hea" and ".atr".
[[nodiscard]] std::string withEnding(const std::string& name, std::string_view ending);

} // namespace ecgait
