#include "app/common/belt_arguments.h"

#include "app/common/arguments.h"
#include "core/signal/error.h"
#include "core/signal/text.h"
#include "core/sources/belts/device_kinds.h"
#include "core/sources/capture/capture_writer.h"

#include <CLI/CLI.hpp>

namespace ecgait {
namespace {

constexpr const char* group = "Belts";

void addBeltText(CLI::App& command, const char* name, const char* type, const char* help, const UseText& use) {
    addText(command, name, type, help, use)->group(group);
}

} // namespace

void addScanOptions(CLI::App& command, BeltOptions& belt) {
    addBeltText(command, "--bridge-service", "UUID", "The service of a serial bridge that has neither usual one",
                [&](const std::string& text) { belt.bridgeService = longUuid(text); });
    command.add_flag("--log-link", belt.logsLink, "Log each step of the link to standard error")->group(group);
}

void addLslOptions(CLI::App& command, LslChoices& lsl) {
    const char* own = "Lab Streaming Layer";
    command.add_flag("--lsl", lsl.publishes, "Publish the signals, results and markers to anyone on the network")
        ->group(own);
    command.add_option("--lsl-markers", lsl.markers, "Record the markers in this stream")
        ->type_name("NAME")
        ->group(own);
}

void addBeltOptions(CLI::App& command, BeltOptions& belt) {
    CLI::Option* rate = command.get_option("--rate");
    rate->description("The ECG's sample rate, for a belt that sends text, or a file that does not tell it right");
    rate->each([&](const std::string& text) { belt.lineRate = Hertz(toNumber(text).value_or(0.0)); });

    const auto number = [&](const char* name, const char* help, Bounds bounds, const std::function<void(double)>& use) {
        addNumber(command, name, "N", help, bounds, use)->group(group);
    };
    number("--baud", "The serial port's speed [115200]", {300, 4'000'000, true},
           [&](double baud) { belt.baud = static_cast<int>(baud); });
    number("--counts-per-mv", "The ECG's scale in lines of text [unknown]", {1e-3, 1e9},
           [&](double counts) { belt.countsPerMillivolt = counts; });
    number("--counts-per-g", "The accelerometer's scale in lines of text [1]", {1e-3, 1e9},
           [&](double counts) { belt.countsPerG = counts; });
    addBeltText(command, "--streams", "WHICH", "ecg, accelerometer or both [both]",
                [&](const std::string& text) { belt.setStreams(text); });
    const auto addSensors = [&](const std::vector<std::string>& texts) {
        for (const std::string& text : texts) {
            belt.addSensor(text);
        }
    };
    command
        .add_option_function<std::vector<std::string>>("--sensor", addSensors,
                                                       "A sensor on the left-thigh, right-thigh, left-foot or "
                                                       "right-foot, such as left-foot=ble:ADDRESS; repeat it for each")
        ->allow_extra_args(false)
        ->type_name("PLACE=SOURCE")
        ->group(group);
    addBeltText(command, "--treadmill-source", "ble:ADDRESS", "A treadmill whose speed to read beside the belt",
                [&](const std::string& text) {
                    belt.treadmill = bluetoothAddress(text.substr(text.starts_with("ble:") ? 4 : 0));
                });
    addBeltText(command, "--treadmill-units", "UNITS",
                "What it really sends: kmh or mph, and percent or levels [kmh,percent]",
                [&](const std::string& text) { belt.treadmillUnits = TreadmillUnits::parse(text); });
    command.add_flag("--pair-again", belt.pairsAgain, "Remove a pairing that a device has forgotten, and pair anew")
        ->group(group);
    addBeltText(command, "--capture", "FILE",
                "Log the link to this new file, for capture:FILE. It holds the person's ECG",
                [&](const std::string& path) {
                    checkCapturePath(path);
                    belt.capture = path;
                });
    addScanOptions(command, belt);
}

void checkBeltOptions(const SourceAddress& source, const BeltOptions& belt) {
    if (!source.isDevice() && !belt.sensors.empty()) {
        throw Error("--sensor needs a belt at ble:ADDRESS or serial:PORT; --source demo:legs simulates sensors");
    }
    if (!source.isDevice() && !belt.capture.empty()) {
        throw Error("--capture needs a belt at ble:ADDRESS or serial:PORT; --source capture:FILE plays one");
    }
    belt.checkDevices(source);
}

} // namespace ecgait
