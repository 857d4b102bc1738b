// Bytes as they come from a device, through its decoder and clock. A capture's hex digits and the open protocol's
// checksums would keep most changes from reaching those.
#include "core/signal/bytes.h"
#include "core/signal/text.h"
#include "core/sources/capture/capture_replay.h"

#include <boost/crc.hpp>

#include <algorithm>
#include <cmath>

namespace ecgait {
namespace {

/// The first byte is the frame's type.
std::string asOpenFrame(std::string_view bytes) {
    std::string frame = "\xEC\x6A\x01";
    appendLittleEndian(frame, static_cast<std::int64_t>(littleEndian(takeUpTo(bytes, 1))), 1);
    appendLittleEndian(frame, std::ssize(bytes), 1);
    frame += bytes;
    boost::crc_ccitt_type crc;
    crc.process_bytes(frame.data() + 2, frame.size() - 2);
    appendLittleEndian(frame, crc.checksum(), 2);
    return frame;
}

/// One byte picks the device. Each message then has a byte for its channel, framing and delay, and one for its length.
Capture captureOf(std::string_view input) {
    using Kind = LinkEvent::Kind;
    const auto takeByte = [&input] { return littleEndian(takeUpTo(input, 1)); };
    const auto devices = std::to_array<std::pair<const char*, Role>>({{"polar-h10", Role::Belt},
                                                                      {"movesense", Role::Belt},
                                                                      {"movesense", Role::LeftFoot},
                                                                      {"hm-10", Role::Belt},
                                                                      {"hm-10", Role::LeftFoot},
                                                                      {"treadmill", Role::Treadmill},
                                                                      {"speed-sensor", Role::Treadmill}});
    const auto [key, role] = devices.at(takeByte() % devices.size());
    Capture capture{SourceAddress::parse("ble:02:00:00:00:00:01"),
                    {},
                    {{Kind::Identified, key, 0, role}, {Kind::Opened, {}, 0, role}}};
    capture.options.addSensor("left-foot=ble:02:00:00:00:00:02");
    capture.options.treadmill = "02:00:00:00:00:03";
    capture.options.lineRate = Hertz(250.0);
    for (Seconds time{}; !input.empty();) {
        const std::uint64_t how = takeByte();
        const std::string_view bytes = takeUpTo(input, takeByte());
        time += Seconds(1e-3 * std::pow(how >> 3U, 3));
        capture.events.push_back({bytes.empty() ? Kind::Silence : Kind::Received,
                                  (how & 4U) != 0 ? asOpenFrame(bytes) : std::string(bytes), how & 3U, role, time});
    }
    return capture;
}

} // namespace
} // namespace ecgait

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    for (const ecgait::SampleBlock& block : ecgait::blocksOf(ecgait::captureOf({data, size}))) {
        if (!std::isfinite(block.end().count()) ||
            !std::ranges::all_of(block.values, [](float value) { return std::isfinite(value); })) {
            std::abort();
        }
    }
    return 0;
}
