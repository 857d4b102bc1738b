#pragma once

#include <filesystem>
#include <string>

namespace ecgait::test {

/// A temporary folder, with a space and an accent in its name.
class Scratch {
public:
    Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch();

    [[nodiscard]] std::filesystem::path operator/(const std::string& name) const { return m_folder / name; }
    std::filesystem::path write(const std::string& name, std::string_view bytes) const; // NOLINT(*-nodiscard)
    [[nodiscard]] std::size_t fileCount() const;

private:
    std::filesystem::path m_folder;
};

[[nodiscard]] std::string contentsOf(const std::filesystem::path& path);

} // namespace ecgait::test
