#pragma once

#include "core/sources/belts/device_kinds.h"
#include "tests/support/testing.h"

namespace ecgait::test {

/// Blanks between the pairs of digits are ignored.
[[nodiscard]] inline std::string hex(std::string digits) {
    std::erase(digits, ' ');
    std::string bytes;
    for (std::size_t i = 0; i < digits.size(); i += 2) {
        bytes += static_cast<char>(std::stoi(digits.substr(i, 2), nullptr, 16));
    }
    return bytes;
}

/// The values in whole steps.
[[nodiscard]] inline std::vector<long> countsOf(const SampleBlock& block, double step = 0.001) {
    std::vector<long> counts;
    counts.reserve(block.values.size());
    for (const float value : block.values) {
        counts.push_back(std::lround(value / step));
    }
    return counts;
}

/// Plays the device's side of a protocol.
class Talk {
public:
    explicit Talk(const DeviceKind& kind, const BeltOptions& options = {}) : m_protocol(kind.protocol(options)) {}

    DecodedMessage begin() { return react(&DeviceProtocol::begin); }
    DecodedMessage end() { return react(&DeviceProtocol::end); }
    DecodedMessage stayQuiet() { return react(&DeviceProtocol::onSilence); }
    DecodedMessage send(std::string_view bytes, std::size_t channel = 0) {
        DecodedMessage message;
        m_protocol->receive(channel, bytes, message);
        return message;
    }
    [[nodiscard]] bool isAwaited() const { return m_protocol->isWaiting(); }

private:
    DecodedMessage react(void (DeviceProtocol::*call)(DecodedMessage&)) {
        DecodedMessage message;
        ((*m_protocol).*call)(message);
        return message;
    }

    std::unique_ptr<DeviceProtocol> m_protocol;
};

} // namespace ecgait::test
