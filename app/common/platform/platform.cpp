#include "app/common/platform/platform.h"

#include <fcntl.h>
#include <poll.h>
#include <semaphore.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <filesystem>
#include <utility>
#include <vector>

namespace ecgait {
namespace {

// A signal's handler can reach nothing but globals.
sem_t interruption;              // NOLINT(*-non-const-global-variables)
std::atomic_flag wasInterrupted; // NOLINT(*-non-const-global-variables)

void noteInterruption(int number) {
    // A closing terminal may send two hang-ups.
    if (wasInterrupted.test_and_set() && number != SIGHUP) {
        std::_Exit(128 + number);
    }
    sem_post(&interruption);
}

} // namespace

bool errorsGoToTerminal() { return isatty(STDERR_FILENO) == 1; }

/// A background job that reads its terminal is stopped, and its recording with it.
bool inputIsTerminal() { return isatty(STDIN_FILENO) == 1 && tcgetpgrp(STDIN_FILENO) == getpgrp(); }

bool inputIsPipe() {
    struct stat input {};
    return fstat(STDIN_FILENO, &input) == 0 && (S_ISFIFO(input.st_mode) || S_ISSOCK(input.st_mode));
}

std::optional<std::string> InputLines::next() {
    std::array<char, 4096> bytes{};
    const auto hasLine = [&] { return m_waiting.find('\n') != std::string::npos || m_waiting.size() >= bytes.size(); };
    if (pollfd input{STDIN_FILENO, POLLIN, 0};
        !hasLine() && !m_hasEnded && (isatty(STDIN_FILENO) == 0 || inputIsTerminal()) && poll(&input, 1, 0) > 0) {
        const ssize_t length = read(STDIN_FILENO, bytes.data(), bytes.size());
        m_hasEnded = length <= 0 && !inputIsTerminal();
        m_waiting.append(bytes.data(), static_cast<std::size_t>(std::max<ssize_t>(length, 0)));
    }
    if (!hasLine() && (!m_hasEnded || m_waiting.empty())) {
        return std::nullopt;
    }
    std::string line = m_waiting.substr(0, m_waiting.find('\n'));
    m_waiting.erase(0, line.size() + 1);
    return line;
}

void surviveClosedPipes() { static_cast<void>(std::signal(SIGPIPE, SIG_IGN)); }

TimeZone localTimeZone() {
    const std::time_t now = std::time(nullptr);
    std::tm local{};
    tzset();
    localtime_r(&now, &local);
    std::error_code ignored;
    const char* chosen = std::getenv("TZ");
    const std::string path =
        chosen != nullptr ? chosen : std::filesystem::read_symlink("/etc/localtime", ignored).string();
    const std::size_t folder = path.find("zoneinfo/");
    return {path.empty() ? local.tm_zone : path.substr(folder == std::string::npos ? 0 : folder + 9),
            static_cast<int>(local.tm_gmtoff)};
}

SleepBlocker::SleepBlocker() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) {
        return;
    }
    std::array<std::string, 5> words{"systemd-inhibit", "--what=sleep:idle", "--who=ecgait", "--why=Recording", "cat"};
    std::vector<char*> arguments(words.size() + 1);
    std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    if (posix_spawnp(&m_process, arguments[0], &actions, nullptr, arguments.data(), environ) != 0) {
        m_process = 0;
    }
    posix_spawn_file_actions_destroy(&actions);
    close(ends[0]);
    m_pipe = ends[1];
}

SleepBlocker::~SleepBlocker() {
    close(m_pipe);
    if (m_process != 0) {
        std::thread([process = m_process] { waitpid(process, nullptr, 0); }).detach();
    }
}

bool SleepBlocker::isBlocking() {
    if (m_process != 0 && waitpid(m_process, nullptr, WNOHANG) != 0) {
        m_process = 0;
    }
    return m_process != 0;
}

bool hasDisplay() {
#ifdef __linux__
    return std::ranges::any_of(std::array{"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}, [](const char* name) {
        const char* value = std::getenv(name);
        return value != nullptr && *value != '\0';
    });
#else
    return true;
#endif
}

InterruptWatcher::InterruptWatcher(std::function<void()> onInterrupt) {
    // A limit on file sizes must fail a write, and not kill the program.
    static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
    sem_init(&interruption, 0, 0);
    m_thread = std::jthread([onInterrupt = std::move(onInterrupt)](const std::stop_token& stop) {
        while (sem_wait(&interruption) != 0 && errno == EINTR) {
        }
        if (!stop.stop_requested()) {
            onInterrupt();
        }
    });
    // A handler, since blocking the signals would not reach threads that a library such as OpenBLAS starts before
    // `main`.
    struct sigaction action {};
    action.sa_handler = noteInterruption;
    action.sa_flags = SA_RESTART;
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
    // Under `nohup` a hang-up is to be passed over.
    if (struct sigaction before{}; sigaction(SIGHUP, nullptr, &before) == 0 && before.sa_handler != SIG_IGN) {
        sigaction(SIGHUP, &action, nullptr);
    }
}

InterruptWatcher::~InterruptWatcher() {
    m_thread.request_stop();
    sem_post(&interruption);
}

} // namespace ecgait
