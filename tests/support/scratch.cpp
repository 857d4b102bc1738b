#include "tests/support/scratch.h"

#include <fstream>
#include <random>
#include <sstream>

namespace ecgait::test {

Scratch::Scratch() {
    std::random_device entropy;
    do {
        m_folder = std::filesystem::temp_directory_path() / ("ecgait é " + std::to_string(entropy()));
    } while (!std::filesystem::create_directory(m_folder));
}

Scratch::~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(m_folder, ignored);
}

std::filesystem::path Scratch::write(const std::string& name, std::string_view bytes) const {
    std::ofstream(m_folder / name, std::ios::binary) << bytes;
    return m_folder / name;
}

std::size_t Scratch::fileCount() const {
    return static_cast<std::size_t>(std::distance(std::filesystem::directory_iterator(m_folder), {}));
}

std::string contentsOf(const std::filesystem::path& path) {
    std::ostringstream bytes;
    bytes << std::ifstream(path, std::ios::binary).rdbuf();
    return bytes.str();
}

} // namespace ecgait::test
