#include "core/sources/sources.h"

#include "core/signal/error.h"
#include "core/signal/text.h"
#include "core/sources/belts/device_kinds.h"
#include "core/sources/replay.h"

#include <fmt/core.h>

#include <cctype>
#include <utility>

namespace ecgait {

std::unique_ptr<Source> demoSource(std::shared_ptr<SimulatedBelt> belt, double speed) {
    auto feed = [belt = std::move(belt), held = std::optional<SampleBlock>()]() mutable -> std::optional<SampleBlock> {
        if (held) {
            return std::exchange(held, std::nullopt);
        }
        SimulatedBelt::Tick tick = belt->next();
        held = std::move(tick.acceleration);
        return std::move(tick.ecg);
    };
    return std::make_unique<PacedSource>(SourceInfo{"Simulated belt", true}, std::move(feed), speed);
}

std::unique_ptr<Source> replaySource(std::shared_ptr<const Recording> recording, std::string name, double speed) {
    SourceInfo info{std::move(name), recording->isSimulated, !recording->ecg.empty(), !recording->acceleration.empty(),
                    beltKindOf(*recording)};
    const Replay whole(*recording, {Seconds{}, recording->duration()});
    auto feed = [keptAlive = std::move(recording), replay = whole]() mutable { return replay(); };
    return std::make_unique<PacedSource>(std::move(info), std::move(feed), speed);
}

SourceAddress SourceAddress::parse(std::string_view text) {
    if (text == "demo") {
        return {};
    }
    std::string_view target = text;
    const std::string_view scheme = cutAt(target, ":");
    if (scheme == "replay" && !target.empty()) {
        return {Kind::Replay, std::string(target)};
    }
    if (scheme == "ble" && !target.empty()) {
        return {Kind::Bluetooth, bluetoothAddress(target)};
    }
    if (scheme == "serial" && !target.empty()) {
        return {Kind::Serial, std::string(target)};
    }
    throw Error(
        fmt::format("\"{}\" is not a source: use demo, replay:FILE, ble:ADDRESS or serial:PORT", printable(text)));
}

std::string SourceAddress::text() const {
    constexpr std::array schemes{"demo", "replay:", "ble:", "serial:"};
    return schemes.at(static_cast<std::size_t>(kind)) + target;
}

std::string bluetoothAddress(std::string_view text) {
    std::string address(text);
    bool valid = address.size() == 17;
    for (std::size_t i = 0; valid && i < address.size(); ++i) {
        const auto letter = static_cast<unsigned char>(address[i]);
        valid = i % 3 == 2 ? letter == ':' : std::isxdigit(letter) != 0;
        address[i] = static_cast<char>(std::toupper(letter));
    }
    if (!valid) {
        throw Error(fmt::format("\"{}\" is not a Bluetooth address such as A0:9E:1A:12:34:56", printable(text)),
                    Remedy::ListBelts);
    }
    return address;
}

} // namespace ecgait
