#include "core/files/platform/platform.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <clocale>
#include <cstdlib>

namespace ecgait {
namespace {

// The lock covers a byte far beyond the contents, as a Windows share refuses writes to locked bytes.
struct flock farByte() { return {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = off_t{1} << 60, .l_len = 1}; }

bool lockFarByte(std::FILE* file, int command) {
    struct flock lock = farByte();
    return fcntl(fileno(file), command, &lock) == 0;
}

std::string usersFolder(const char* variable, const char* inHome) {
    const char* chosen = std::getenv(variable);
    const char* home = std::getenv("HOME");
    return chosen != nullptr && *chosen != '\0' ? chosen : std::string(home != nullptr ? home : ".") + inHome;
}

} // namespace

std::string settingsFolder() { return usersFolder("XDG_CONFIG_HOME", "/.config") + "/ecgait/settings"; }

std::string annotationFolder() { return usersFolder("XDG_DATA_HOME", "/.local/share") + "/ecgait/annotations"; }

void claimFile(std::FILE* file) { lockFarByte(file, F_OFD_SETLKW); }

bool tryToClaimFile(std::FILE* file) { return lockFarByte(file, F_OFD_SETLK); }

bool isFileClaimed(std::FILE* file) {
    struct flock lock = farByte();
    return fcntl(fileno(file), F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

bool flushToDisk(std::FILE* file) { return std::fflush(file) == 0 && fsync(fileno(file)) == 0; }

bool standsForOpenFile(const std::filesystem::path& path) {
    std::error_code ignored;
    const std::string whole = absolute(path, ignored).lexically_normal().string();
    return is_symlink(path, ignored) && (whole.starts_with("/dev/") || whole.starts_with("/proc/"));
}

bool succeedsInCopy(std::chrono::seconds limit, const std::function<bool()>& work) {
    const pid_t copy = fork();
    if (copy == 0) {
        const rlimit none{0, 0};
        const rlimit time{static_cast<rlim_t>(limit.count()), static_cast<rlim_t>(limit.count())};
        setrlimit(RLIMIT_CORE, &none);
        setrlimit(RLIMIT_CPU, &time);
        closefrom(STDOUT_FILENO); // so that it prints nothing, and holds no file's claim
        try {
            _exit(work() ? EXIT_SUCCESS : EXIT_FAILURE);
        } catch (...) {
            _exit(EXIT_FAILURE);
        }
    }
    int status = 0;
    while (copy > 0 && waitpid(copy, &status, 0) < 0 && errno == EINTR) {
    }
    return status == 0;
}

std::shared_ptr<void> utf8OnThisThread() {
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    return {utf8, [before = uselocale(utf8)](locale_t own) {
                uselocale(before);
                if (own != nullptr) {
                    freelocale(own);
                }
            }};
}

} // namespace ecgait
