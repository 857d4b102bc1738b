#include "core/signal/platform/private_file.h"

#include <fcntl.h>
#include <sys/stat.h>

namespace ecgait {

// From the start: whoever opened the file before a change of its mode could go on reading it.
std::FILE* createPrivateFile(const std::filesystem::path& path) {
    const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    return descriptor < 0 ? nullptr : fdopen(descriptor, "wb");
}

} // namespace ecgait
