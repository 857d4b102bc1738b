#pragma once
// Platform-specific (POSIX): everything in the two programs that standard C++ and Qt cannot do.
#include <functional>
#include <thread>

namespace ecgait {

[[nodiscard]] bool errorsGoToTerminal();
[[nodiscard]] bool hasDisplay();

/// Turns the first SIGINT or SIGTERM into a call on a thread of its own; a second one ends the program at once.
/// Make it before any other thread, as those inherit the blocked signals.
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
