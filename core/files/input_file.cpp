#include "core/files/input_file.h"

#include "core/signal/error.h"
#include "core/signal/text.h"

#include <cerrno>

namespace ecgait {

std::vector<std::string> Folder::names() const {
    std::vector<std::string> names;
    if (m_members) {
        for (const auto& [name, bytes] : *m_members) {
            if (name.starts_with(m_prefix) && name.find('/', m_prefix.size()) == std::string::npos) {
                names.push_back(name.substr(m_prefix.size()));
            }
        }
        return names;
    }
    std::error_code error;
    for (std::filesystem::directory_iterator entry(m_path / ".", error);
         !error && entry != std::filesystem::directory_iterator(); entry.increment(error)) {
        names.push_back(entry->path().filename().string());
    }
    return names;
}

bool Folder::has(const std::string& name) const {
    std::error_code ignored;
    return m_members ? m_members->contains(m_prefix + name) : is_regular_file(m_path / name, ignored);
}

InputFile Folder::open(const std::string& name) const {
    if (!m_members) {
        return InputFile(m_path / name);
    }
    const auto member = m_members->find(m_prefix + name);
    if (member == m_members->end()) {
        throw Error("it is not in the archive");
    }
    return {name, {m_members, &member->second}, *this};
}

InputFile::InputFile(const std::string& name, std::shared_ptr<const std::string> bytes, Folder folder)
    : m_path(name), m_folder(std::move(folder)), m_size(bytes->size()), m_bytes(std::move(bytes)) {}

InputFile::InputFile(std::filesystem::path path) : m_path(std::move(path)), m_folder(m_path.parent_path()) {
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
    if (m_bytes) {
        return m_bytes->substr(std::min(offset, m_size), count);
    }
    std::string bytes(std::min(count, m_size - std::min(offset, m_size)), '\0');
    if (!bytes.empty() && !m_stream.seekg(static_cast<std::streamoff>(offset))
                               .read(bytes.data(), static_cast<std::streamsize>(bytes.size()))) {
        throw Error("reading failed; the disk may be gone or the file changed");
    }
    return bytes;
}

InputFile InputFile::withBytes(std::string bytes) const {
    return {name(), std::make_shared<const std::string>(std::move(bytes)), m_folder};
}

std::string withEnding(const std::string& name, std::string_view ending) {
    return std::filesystem::path(name).replace_extension(ending).string();
}

} // namespace ecgait
