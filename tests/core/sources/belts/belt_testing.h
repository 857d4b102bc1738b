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

/// Plays the device's side of a dialogue.
class Talk {
public:
    explicit Talk(const DeviceKind& kind, const BeltOptions& options = {}) : m_dialogue(kind.dialogue(options)) {}

    Reaction begin() { return react(&Dialogue::begin); }
    Reaction end() { return react(&Dialogue::end); }
    Reaction stayQuiet() { return react(&Dialogue::onSilence); }
    Reaction send(std::string_view bytes, std::size_t channel = 0) {
        Reaction reaction;
        m_dialogue->receive(channel, bytes, reaction);
        return reaction;
    }
    [[nodiscard]] bool isAwaited() const { return m_dialogue->isWaiting(); }

private:
    Reaction react(void (Dialogue::*call)(Reaction&)) {
        Reaction reaction;
        ((*m_dialogue).*call)(reaction);
        return reaction;
    }

    std::unique_ptr<Dialogue> m_dialogue;
};

} // namespace ecgait::test
