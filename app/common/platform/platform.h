#pragma once
#include "core/files/platform/platform.h"
// Platform-specific (POSIX): everything in the two programs that standard C++ and Qt cannot do.
#include <functional>
#include <optional>
#include <string>
#include <thread>

namespace ecgait {

[[nodiscard]] bool errorsGoToTerminal();
[[nodiscard]] bool inputIsTerminal();
[[nodiscard]] bool hasDisplay();
[[nodiscard]] bool inputIsPipe();

/// The lines of standard input, from a terminal or from another program.
class InputLines {
public:
    /// It never waits.
    [[nodiscard]] std::optional<std::string> next();

private:
    std::string m_waiting;
    bool m_hasEnded = false;
};

/// Writing to a pipe that nobody reads then fails, and does not end the program.
void surviveClosedPipes();

struct TimeZone {
    std::string name;
    int offset = 0; ///< seconds east of UTC, now
};
[[nodiscard]] TimeZone localTimeZone();

/// Keeps the computer awake while it lives, through systemd. The block also ends if the program is killed.
class SleepBlocker {
public:
    SleepBlocker();
    SleepBlocker(const SleepBlocker&) = delete;
    SleepBlocker& operator=(const SleepBlocker&) = delete;
    ~SleepBlocker();

    /// False if the system has no way to do it, or has refused.
    [[nodiscard]] bool isBlocking();

private:
    int m_process = 0;
    int m_pipe = -1; // the process ends when this closes
};

/// Turns the first SIGINT, SIGTERM or SIGHUP into a call on a thread of its own; a further SIGINT or SIGTERM ends the
/// program at once. A program has one.
class InterruptWatcher {
public:
    explicit InterruptWatcher(std::function<void()> onInterrupt);
    InterruptWatcher(const InterruptWatcher&) = delete;
    InterruptWatcher& operator=(const InterruptWatcher&) = delete;
    ~InterruptWatcher();

private:
    std::jthread m_thread;
};

} // namespace ecgait
