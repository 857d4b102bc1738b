#include "core/sources/belts/open_protocol.h"

#include "core/signal/text.h"
#include "core/sources/belts/belt_options.h"
#include "core/sources/belts/byte_reader.h"

#include <boost/crc.hpp>
#include <fmt/core.h>

namespace ecgait {
namespace {

constexpr std::string_view syncMarker = "\xEC\x6A";
constexpr std::size_t headerSize = 5;
constexpr std::size_t checksumSize = 2;
constexpr int knownVersion = 1;
constexpr int descriptionType = 1;
constexpr int samplesType = 2;
constexpr int legDescriptionType = 3;
constexpr int legSamplesType = 4;
constexpr std::size_t mostPressureSites = 8;
constexpr std::size_t mostWaiting = 256;

std::uint64_t checksumOf(std::string_view bytes) {
    boost::crc_ccitt_type crc;
    crc.process_bytes(bytes.data(), bytes.size());
    return crc.checksum();
}

/// Of a belt or a leg sensor. If it makes sense, the message gets what else it tells.
std::optional<OpenDescription> decodeDescription(std::string_view payload, bool isForLeg, DecodedMessage& message) {
    ByteReader reader(payload);
    OpenDescription told{isForLeg, Hertz(static_cast<double>(reader.number(4)) / 1e3)};
    told.millivoltsPerCount = isForLeg ? 0.0 : static_cast<double>(reader.number(4)) / 1e6;
    told.gPerCount = static_cast<double>(reader.number(4)) / 1e6;
    told.samplesPerFrame = reader.number(1);
    told.accelerationPerFrame = isForLeg ? told.samplesPerFrame : reader.number(1);
    const std::size_t sites = isForLeg ? reader.number(1) : 0;
    const auto battery = static_cast<int>(reader.number(1));
    const bool accelerationFits = told.accelerationPerFrame == 0 ||
                                  (told.samplesPerFrame % told.accelerationPerFrame == 0 && told.gPerCount > 0.0);
    if (reader.overran() || told.rate < BeltOptions::lowestRate || told.rate > BeltOptions::highestRate ||
        told.samplesPerFrame == 0 || !accelerationFits || sites > mostPressureSites) {
        return std::nullopt;
    }
    std::string_view names = reader.rest();
    message.batteryPercent = battery <= 100 ? std::optional(battery) : std::nullopt;
    message.firmware = printable(trimmed(isForLeg ? cutAt(names, std::string_view("\0", 1)) : names));
    while (told.pressureSites.size() < sites) {
        const std::string name = printable(trimmed(cutAt(names, ",")));
        told.pressureSites.push_back(name.empty() ? std::to_string(told.pressureSites.size() + 1) : name);
    }
    if (isForLeg) {
        message.pressureSites = told.pressureSites;
    }
    return told;
}

std::vector<Packet> decodeBeltSamples(std::string_view payload, const OpenDescription& description) {
    std::vector<Packet> packets;
    if (payload.size() != 4 + 2 * description.samplesPerFrame + 6 * description.accelerationPerFrame) {
        return packets;
    }
    ByteReader reader(payload);
    const Seconds length = static_cast<double>(description.samplesPerFrame) / description.rate;
    const Seconds stamp = static_cast<double>(reader.number(4)) * length;
    const auto add = [&](SampleBlock block, std::size_t count, double scale) {
        while (block.values.size() < count * block.channels()) {
            block.values.push_back(reader.scaled(2, scale));
        }
        packets.push_back({.block = std::move(block), .stamp = stamp, .clock = Packet::Clock::Counter});
    };
    const bool hasGain = description.millivoltsPerCount > 0.0;
    add({Stream::Ecg, hasGain ? Unit::Millivolts : Unit::Counts, {}, description.rate}, description.samplesPerFrame,
        hasGain ? description.millivoltsPerCount : 1.0);
    if (const std::size_t count = description.accelerationPerFrame; count > 0) {
        const double share = static_cast<double>(count) / static_cast<double>(description.samplesPerFrame);
        add({Stream::Acceleration, Unit::G, {}, Hertz(description.rate.count() * share)}, count, description.gPerCount);
    }
    return packets;
}

std::vector<Packet> decodeLegSamples(std::string_view payload, const OpenDescription& description) {
    const std::size_t sites = description.pressureSites.size();
    if (payload.size() != 4 + description.samplesPerFrame * (6 + 2 * sites)) {
        return {};
    }
    ByteReader reader(payload);
    const Seconds stamp = static_cast<double>(reader.number(4) * description.samplesPerFrame) / description.rate;
    std::vector<Packet> packets(1 + sites, {.block = {Stream::Pressure, Unit::Counts, {}, description.rate},
                                            .stamp = stamp,
                                            .clock = Packet::Clock::Counter});
    packets[0].block = {Stream::Acceleration, Unit::G, {}, description.rate};
    while (reader.left() > 0) {
        for (int axis = 0; axis < 3; ++axis) {
            packets[0].block.values.push_back(reader.scaled(2, description.gPerCount));
        }
        for (std::size_t site = 0; site < sites; ++site) {
            packets[1 + site].block.site = static_cast<std::uint8_t>(site);
            packets[1 + site].block.values.push_back(static_cast<float>(reader.number(2)));
        }
    }
    return packets;
}

/// Nothing if the frame does not match the description.
std::vector<Packet> decodeSamples(int type, std::string_view payload, const std::optional<OpenDescription>& told) {
    if (!told || told->isForLeg != (type == legSamplesType)) {
        return {};
    }
    return told->isForLeg ? decodeLegSamples(payload, *told) : decodeBeltSamples(payload, *told);
}

} // namespace

void OpenStream::receive(std::string_view bytes, DecodedMessage& message) {
    m_buffer += bytes;
    std::string_view rest = m_buffer;
    while (rest.size() >= headerSize) {
        const auto byte = [&](std::size_t index) { return static_cast<unsigned char>(rest[index]); };
        const std::size_t end = headerSize + byte(4);
        if (!rest.starts_with(syncMarker)) {
            rest.remove_prefix(1);
        } else if (rest.size() < end + checksumSize) {
            break; // it may yet become a frame
        } else if (checksumOf(rest.substr(2, end - 2)) == littleEndian(rest.substr(end, checksumSize))) {
            onFrame({byte(2), byte(3), std::string(rest.substr(headerSize, byte(4)))}, message);
            rest.remove_prefix(end + checksumSize);
        } else {
            ++message.rejected;
            rest.remove_prefix(1);
        }
    }
    m_buffer.erase(0, m_buffer.size() - rest.size());
}

void OpenStream::onFrame(Frame frame, DecodedMessage& message) {
    if (frame.version != knownVersion) {
        if (++m_foreignFrames >= 3) { // one could be noise that passed the checksum
            message.failure = {fmt::format("the belt speaks version {} of the protocol, and this ecgait only "
                                           "version {}: update ecgait",
                                           frame.version, knownVersion),
                               true};
        }
        return;
    }
    m_foreignFrames = 0;
    m_recognised = true;
    if (frame.type == samplesType || frame.type == legSamplesType) {
        m_waiting.push_back(std::move(frame));
    } else if (frame.type == descriptionType || frame.type == legDescriptionType) {
        m_description = decodeDescription(frame.payload, frame.type == legDescriptionType, message);
        if (!m_description) {
            message.failure = {"the belt states a rate, scale or frame size that cannot be: mend its firmware", true};
            return;
        }
    }
    for (; !m_waiting.empty() && (m_description || m_waiting.size() > mostWaiting); m_waiting.pop_front()) {
        const std::vector<Packet> packets =
            decodeSamples(m_waiting.front().type, m_waiting.front().payload, m_description);
        message.rejected += packets.empty() ? 1 : 0;
        message.packets.insert(message.packets.end(), packets.begin(), packets.end());
    }
}

} // namespace ecgait
