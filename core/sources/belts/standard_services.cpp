#include "core/sources/belts/standard_services.h"

#include "core/sources/belts/byte_reader.h"

#include <bitset>

namespace ecgait {
namespace {

class TreadmillProtocol : public DeviceProtocol {
public:
    void receive(std::size_t /*channel*/, std::string_view bytes, DecodedMessage& message) override {
        const std::optional<TreadmillData> data = decodeTreadmillData(bytes);
        if (!data) {
            ++message.rejected;
            return;
        }
        m_incline = data->inclinePercent ? data->inclinePercent : m_incline;
        if (data->kmh) {
            message.treadmill = {*data->kmh, m_incline};
        }
    }

private:
    std::optional<double> m_incline;
};

std::optional<double> unsignedField(ByteReader& reader, bool present, std::size_t width, double perUnit = 1.0) {
    const std::uint64_t missing = (std::uint64_t{1} << (8 * width)) - 1;
    const std::uint64_t value = present ? reader.number(width) : missing;
    return value == missing || reader.overran() ? std::nullopt : std::optional(static_cast<double>(value) / perUnit);
}

std::optional<double> tenths(ByteReader& reader, bool present) {
    constexpr std::int64_t missing = 0x7FFF;
    const std::int64_t value = present ? reader.signedNumber(2) : missing;
    return value == missing ? std::nullopt : std::optional(static_cast<double>(value) / 10.0);
}

} // namespace

std::optional<HeartRateMeasurement> decodeHeartRate(std::string_view bytes) {
    ByteReader reader(bytes);
    const std::bitset<8> flags(reader.number(1));
    HeartRateMeasurement measurement{static_cast<int>(reader.number(flags[0] ? 2 : 1))};
    if (flags[2]) {
        measurement.touchesSkin = flags[1];
    }
    if (flags[3]) {
        measurement.kilojoules = static_cast<int>(reader.number(2));
    }
    while (flags[4] && reader.left() > 0) {
        measurement.beatIntervals.emplace_back(static_cast<double>(reader.number(2)) / 1024.0);
    }
    return reader.overran() ? std::nullopt : std::optional(measurement);
}

std::optional<TreadmillData> decodeTreadmillData(std::string_view bytes) {
    ByteReader reader(bytes);
    const std::bitset<16> flags(reader.number(2));
    const auto sizeOf = [&](std::size_t flag, std::size_t size) { return flags[flag] ? size : 0; };
    TreadmillData data;
    data.kmh = unsignedField(reader, !flags[0], 2, 100.0);
    reader.take(sizeOf(1, 2));
    data.metres = unsignedField(reader, flags[2], 3);
    data.inclinePercent = tenths(reader, flags[3]);
    data.rampDegrees = tenths(reader, flags[3]);
    if (reader.overran()) {
        return std::nullopt;
    }
    reader.take(sizeOf(4, 4));
    // A pace is one byte or two, by the edition of the standard, and only the length tells which.
    const std::size_t paces = sizeOf(5, 1) + sizeOf(6, 1);
    const std::size_t tail = sizeOf(7, 5) + sizeOf(8, 1) + sizeOf(9, 1) + sizeOf(10, 2) + sizeOf(11, 2) + sizeOf(12, 4);
    reader.take((reader.left() == tail + 2 * paces ? 2 * paces : paces) + sizeOf(7, 5));
    data.heartBpm = unsignedField(reader, flags[8], 1);
    reader.take(sizeOf(9, 1));
    data.elapsedSeconds = unsignedField(reader, flags[10], 2);
    return data;
}

DeviceKind treadmill() {
    return {.key = "treadmill",
            .label = "Treadmill",
            .service = longUuid("1826"),
            .notifying = {longUuid("2acd")},
            .protocol = [](const BeltOptions&) -> std::unique_ptr<DeviceProtocol> {
                return std::make_unique<TreadmillProtocol>();
            },
            .isTreadmill = true};
}

} // namespace ecgait
