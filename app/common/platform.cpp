#include "app/common/platform.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>

namespace ecgait {

bool errorsGoToTerminal() { return isatty(STDERR_FILENO) == 1; }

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
    sigset_t watched;
    sigemptyset(&watched);
    for (const int number : {SIGINT, SIGTERM, SIGUSR2}) {
        sigaddset(&watched, number);
    }
    pthread_sigmask(SIG_BLOCK, &watched, nullptr);
    m_thread = std::jthread([watched, onInterrupt = std::move(onInterrupt)](const std::stop_token& stop) {
        bool interrupted = false;
        for (int number = 0; sigwait(&watched, &number) == 0 && !stop.stop_requested();) {
            if (interrupted) {
                std::_Exit(128 + number);
            }
            interrupted = true;
            onInterrupt();
        }
    });
}

InterruptWatcher::~InterruptWatcher() {
    m_thread.request_stop();
    pthread_kill(m_thread.native_handle(), SIGUSR2); // only to wake it
}

} // namespace ecgait
