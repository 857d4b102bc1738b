#include "app/cli/commands.h"
#include "app/cli/terminal.h"
#include "ble/scanner.h"

#include <fmt/core.h>

#include <condition_variable>
#include <mutex>

namespace ecgait::cli {
namespace {

/// An interrupt ends the search early, and keeps what it found.
ScanResult scan(const Options& options, const std::stop_token& stop) {
    constexpr Seconds usualLength{5.0};
    std::mutex mutex;
    std::condition_variable_any changed;
    std::optional<ScanResult> latest;
    const Scanner scanner(options.belt, [&](const ScanResult& result) {
        const std::scoped_lock lock(mutex);
        latest = result;
        changed.notify_one();
    });
    std::unique_lock lock(mutex);
    changed.wait(lock, [&] { return latest.has_value(); });
    changed.wait_for(lock, stop, options.length.value_or(usualLength), [&] { return !latest->problem.empty(); });
    return *latest;
}

Json deviceToJson(const FoundDevice& device) {
    const Json unrecognised = device.address.kind == SourceAddress::Kind::Serial ? Json("serial-port") : Json();
    return {{"source", device.address.text()},
            {"address", device.address.target},
            {"name", textOrNull(device.name)},
            {"kind", device.kind ? Json(device.kind->key) : unrecognised},
            {"rssi_dbm", orNull(device.signalDbm)}};
}

void printTable(const std::vector<FoundDevice>& devices) {
    const auto print = [](std::string_view source, std::string_view kind, std::string_view signal,
                          std::string_view name) {
        fmt::print("{:<22} {:<19} {:>12}  {}\n", source, kind, signal, name);
    };
    if (!devices.empty()) {
        print("Source", "Kind", "Signal", "Name");
    }
    for (const FoundDevice& device : devices) {
        print(printable(device.address.text()), device.kindInWords(), device.signalInWords(), device.name);
    }
    if (std::ranges::all_of(devices, [](const FoundDevice& device) { return device.rank() > 1; })) {
        fmt::print("No belt was found. Put it on, with moist electrodes, and close other apps that use it.\n");
    }
}

} // namespace

void runScan(const Options& options, const std::stop_token& stop) {
    const ScanResult result = scan(options, stop);
    if (!result.problem.empty() && result.devices.empty()) {
        throw Error(result.problem);
    }
    if (!result.problem.empty()) {
        printWarnings("only serial ports are listed", {result.problem});
    }
    if (options.json) {
        printJson({{"devices", listOf(result.devices, deviceToJson)}});
    } else {
        printTable(result.devices);
    }
}

} // namespace ecgait::cli
