#include "app/common/belt_arguments.h"

#include "app/common/arguments.h"
#include "core/signal/error.h"
#include "core/signal/text.h"
#include "core/sources/belts/device_kinds.h"

#include <CLI/CLI.hpp>

namespace ecgait {
namespace {

constexpr const char* group = "Belts";

void addText(CLI::App& command, const char* name, const char* type, const char* help,
             const std::function<void(const std::string&)>& use) {
    command.add_option_function<std::string>(name, use, help)->type_name(type)->group(group);
}

} // namespace

void addScanOptions(CLI::App& command, BeltOptions& belt) {
    addText(command, "--bridge-service", "UUID", "The service of a serial bridge that has neither usual one",
            [&](const std::string& text) { belt.bridgeService = longUuid(text); });
    command.add_flag("--log-link", belt.logsLink, "Log each step of the link to standard error")->group(group);
}

void addBeltOptions(CLI::App& command, BeltOptions& belt) {
    CLI::Option* rate = command.get_option("--rate");
    rate->description("The ECG's sample rate, for a belt that sends text, or a file that does not tell it right");
    rate->each([&](const std::string& text) { belt.lineRate = Hertz(toNumber(text).value_or(0.0)); });

    const auto number = [&](const char* name, const char* help, Bounds bounds, std::function<void(double)> use) {
        addNumber(command, name, help, bounds, std::move(use))->type_name("N")->group(group);
    };
    number("--baud", "The serial port's speed [115200]", {300, 4'000'000, true},
           [&](double baud) { belt.baud = static_cast<int>(baud); });
    number("--counts-per-mv", "The ECG's scale in lines of text [unknown]", {1e-3, 1e9},
           [&](double counts) { belt.countsPerMillivolt = counts; });
    number("--counts-per-g", "The accelerometer's scale in lines of text [1]", {1e-3, 1e9},
           [&](double counts) { belt.countsPerG = counts; });
    addText(command, "--streams", "WHICH", "ecg, accelerometer or both [both]", [&](const std::string& text) {
        if (text == "ecg" || text == "accelerometer") {
            belt.only = text == "ecg" ? Stream::Ecg : Stream::Acceleration;
        } else if (text != "both") {
            throw Error("--streams must be ecg, accelerometer or both, not \"" + printable(text) + '"');
        }
    });
    addText(command, "--treadmill-source", "ble:ADDRESS", "A treadmill whose speed to read beside the belt",
            [&](const std::string& text) {
                belt.treadmill = bluetoothAddress(text.substr(text.starts_with("ble:") ? 4 : 0));
            });
    addScanOptions(command, belt);
}

} // namespace ecgait
