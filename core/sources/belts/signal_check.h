#pragma once
#include "core/signal/sample_block.h"

#include <string>

namespace ecgait {

enum class EcgQuality : std::uint8_t { Good, Flat, Clipped, NoHeartbeat };

/// Of a few seconds of ECG, at any gain and polarity.
[[nodiscard]] EcgQuality judgeEcg(const SampleBlock& window);

/// Watches a belt's signals for faults that its wearer can mend. An unclipped belt may go on sending, and claim
/// contact, so only the signal is believed.
class SignalCheck {
public:
    void push(const SampleBlock& block);

    [[nodiscard]] std::vector<std::string> warnings() const;
    [[nodiscard]] bool seemsAbandoned() const;

private:
    SampleBlock m_ecg;
    SampleBlock m_acceleration;
    EcgQuality m_quality = EcgQuality::Good;
    Seconds m_withoutHeartbeat{};
    std::string m_accelerationFault;
};

} // namespace ecgait
