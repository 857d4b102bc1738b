#pragma once
#include <functional>

namespace ecgait {

/// A share in the thread on which all devices are handled; it runs while anyone holds one. There is only one, since
/// Qt keeps its Bluetooth state on the thread that first uses it. Where the program has no Qt application yet, the
/// first share makes one, whose own event loop need not run.
class DeviceThread {
public:
    /// `logsLink` sends each step, ours and Qt's, to standard error.
    explicit DeviceThread(bool logsLink);
    DeviceThread(const DeviceThread&) = delete;
    DeviceThread& operator=(const DeviceThread&) = delete;
    ~DeviceThread();

    void post(std::function<void()> work) const;
    /// Returns when the work is done. Not to be called from the thread itself.
    void run(std::function<void()> work) const;
};

} // namespace ecgait
