#include "core/sources/belts/signal_check.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

constexpr Seconds windowLength{4.0};
constexpr Seconds abandonedAfter{180.0};

/// The share of samples that lie on a plateau at the highest or lowest value.
double shareAtLimits(std::span<const float> values) {
    const auto [low, high] = std::ranges::minmax(values);
    std::size_t count = 0;
    for (std::size_t i = 2; i < values.size(); ++i) {
        const float value = values[i];
        count += (value == low || value == high) && value == values[i - 1] && value == values[i - 2] ? 1 : 0;
    }
    return static_cast<double>(count) / static_cast<double>(values.size());
}

/// The kurtosis of the slope: 3 for noise, less for hum and sway, and much more where QRS complexes stand out.
double spikiness(const SampleBlock& window) {
    // A difference over one period of 50 Hz, summed over one of 60 Hz, is deaf to both kinds of mains.
    const std::size_t lag = std::max<std::size_t>(1, samplesIn(Seconds(1.0 / 50.0), window.rate));
    const std::size_t width = std::max<std::size_t>(1, samplesIn(Seconds(1.0 / 60.0), window.rate));
    const std::vector<float>& values = window.values;
    double squares = 0.0;
    double fourths = 0.0;
    double count = 0.0;
    for (std::size_t i = 0; i + lag + width <= values.size(); ++i) {
        double slope = 0.0;
        for (std::size_t j = i; j < i + width; ++j) {
            slope += values[j + lag] - values[j];
        }
        squares += slope * slope;
        fourths += slope * slope * slope * slope;
        count += 1.0;
    }
    return squares > 0.0 ? count * fourths / (squares * squares) : 0.0;
}

/// Adds a block to a window, and says whether that is full. Gaps are closed up: a few seams sway no verdict.
bool fill(SampleBlock& window, const SampleBlock& block) {
    if (window.values.empty()) {
        window = block;
    } else {
        window.values.insert(window.values.end(), block.values.begin(), block.values.end());
    }
    return window.span().length() >= windowLength;
}

/// What is wrong with a few seconds of acceleration; empty if nothing is.
std::string judgeAcceleration(const SampleBlock& window) {
    constexpr float narrowestRange = 1.9F;
    constexpr float movement = 0.2F;
    constexpr double mostAtLimits = 0.01;
    std::array<std::vector<float>, 3> axes;
    for (std::size_t i = 0; i < window.values.size(); ++i) {
        axes.at(i % 3).push_back(window.values[i]);
    }
    const auto spread = [](const std::vector<float>& axis) { return std::ranges::max(axis) - std::ranges::min(axis); };
    const bool moves = std::ranges::any_of(axes, [&](const auto& axis) { return spread(axis) > movement; });
    for (std::size_t i = 0; i < axes.size(); ++i) {
        const std::vector<float>& axis = axes.at(i);
        const char name = std::string_view("xyz")[i];
        const bool large = std::max(std::ranges::max(axis), -std::ranges::min(axis)) >= narrowestRange;
        if (spread(axis) == 0.0F && (moves || large)) {
            return fmt::format("the accelerometer's {} axis is stuck: restart the sensor", name);
        }
        if (large && shareAtLimits(axis) > mostAtLimits) {
            return fmt::format("the accelerometer's {} axis is clipped", name);
        }
    }
    return {};
}

} // namespace

EcgQuality judgeEcg(const SampleBlock& window) {
    constexpr double leastSpikiness = 3.6;
    constexpr double mostAtLimits = 0.01;
    const float leastRange = window.unit == Unit::Millivolts ? 0.03F : 0.0F;
    const auto [low, high] = std::ranges::minmax(window.values);
    if (high - low <= leastRange) {
        return EcgQuality::Flat;
    }
    if (shareAtLimits(window.values) > mostAtLimits) {
        return EcgQuality::Clipped;
    }
    return spikiness(window) < leastSpikiness ? EcgQuality::NoHeartbeat : EcgQuality::Good;
}

void SignalCheck::push(const SampleBlock& block) {
    if (block.stream == Stream::Ecg && fill(m_ecg, block)) {
        m_quality = judgeEcg(m_ecg);
        const bool beats = m_quality != EcgQuality::Flat && m_quality != EcgQuality::NoHeartbeat;
        m_withoutHeartbeat = beats ? Seconds{} : m_withoutHeartbeat + m_ecg.span().length();
        m_ecg.values.clear();
    } else if (block.stream == Stream::Acceleration && fill(m_acceleration, block)) {
        m_accelerationFault = judgeAcceleration(m_acceleration);
        m_acceleration.values.clear();
    }
}

std::vector<std::string> SignalCheck::warnings() const {
    std::vector<std::string> warnings;
    if (seemsAbandoned()) {
        warnings.emplace_back("no heartbeat for minutes: if the belt is off, stop it to spare its battery");
    } else if (m_quality == EcgQuality::Flat) {
        warnings.emplace_back("the ECG is flat: check the electrodes");
    } else if (m_quality == EcgQuality::Clipped) {
        warnings.emplace_back("the ECG is clipped: moisten the electrodes and tighten the belt");
    } else if (m_withoutHeartbeat > 1.5 * windowLength) { // one window alone can be a burst of noise
        warnings.emplace_back("no heartbeat in the ECG: is the belt worn, with moist electrodes?");
    }
    if (!m_accelerationFault.empty()) {
        warnings.push_back(m_accelerationFault);
    }
    return warnings;
}

bool SignalCheck::seemsAbandoned() const { return m_withoutHeartbeat >= abandonedAfter; }

} // namespace ecgait
