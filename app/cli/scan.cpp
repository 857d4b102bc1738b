#include "app/cli/commands.h"
#include "app/cli/terminal.h"
#include "ble/scanner.h"
#include "core/session/lsl/streams.h"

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

ScanResult scanNetwork(const Options& options, const std::stop_token& stop) {
    const LslSearch search;
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_for(lock, stop, options.length.value_or(Seconds(2.0)), [] { return false; });
    return {search.devices()};
}

Json deviceToJson(const FoundDevice& device) {
    const SourceAddress::Kind link = device.address.kind;
    const Json unrecognised = link == SourceAddress::Kind::Bluetooth
                                  ? Json()
                                  : Json(link == SourceAddress::Kind::Lsl ? "lsl" : "serial-port");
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
    const ScanResult result = options.listsStreams ? scanNetwork(options, stop) : scan(options, stop);
    if (!result.problem.empty() && result.devices.empty()) {
        throw Error(result.problem);
    }
    if (!result.problem.empty()) {
        printWarnings("only serial ports are listed", {result.problem});
    }
    if (options.json) {
        printJson({{"devices", listOf(result.devices, deviceToJson)}});
    } else if (options.listsStreams && result.devices.empty()) {
        fmt::print("No stream was found. Is its program running, and does each firewall let it through?\n");
    } else {
        printTable(result.devices);
    }
}

} // namespace ecgait::cli
