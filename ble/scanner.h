#pragma once
#include "ble/device_thread.h"
#include "core/sources/belts/found_device.h"

namespace ecgait {

/// Looks for Bluetooth devices and USB serial ports while it lives, and carries on once a problem is mended.
class Scanner {
public:
    /// `onResult` gets all that has been found so far, a few times a second, on another thread.
    Scanner(const BeltOptions& options, std::function<void(const ScanResult&)> onResult);
    ~Scanner();

private:
    class Search;

    DeviceThread m_thread;
    std::unique_ptr<Search> m_search; // touched only on that thread
};

} // namespace ecgait
