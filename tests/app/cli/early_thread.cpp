// Preloaded into a program, it starts a thread before `main`, as OpenBLAS does where OpenCV is linked with it.
#include <unistd.h>

#include <thread>

namespace {

[[gnu::constructor]] void startThread() {
    std::thread([] {
        for (;;) {
            pause();
        }
    }).detach();
}

} // namespace
