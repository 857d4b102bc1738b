#include "core/counting/tracker/interference.h"

#include "core/counting/heart/beat_detector.h"
#include "core/signal/sensor_scales.h"
#include "core/signal/statistics.h"

#include <numbers>
#include <utility>

namespace ecgait {
namespace {

struct Source {
    Hertz rate;
    bool wanders = false;
};

constexpr std::array<Source, Interference::sourceCount> sources{
    {{polarH10Pulses[0]}, {polarH10Pulses[1], true}, {polarH10Pulses[2], true}}};

constexpr Seconds memory{25.0};
constexpr Hertz highestLine{18.0};
constexpr std::size_t phaseCount = Interference::phaseCount;

const std::array<std::complex<float>, phaseCount>& rotations() {
    static const auto table = [] {
        std::array<std::complex<float>, phaseCount> all{};
        for (std::size_t i = 0; i < phaseCount; ++i) {
            all[i] = std::polar(1.0F, 2.0F * std::numbers::pi_v<float> * static_cast<float>(i) / phaseCount);
        }
        return all;
    }();
    return table;
}

/// A phase in which 2^32 is one period, so that it wraps by itself.
class Phase {
public:
    Phase(Hertz frequency, std::int64_t sample)
        : m_step(static_cast<std::uint32_t>(std::llround(frequency / beatRate * 0x1p32))),
          m_phase(m_step * static_cast<std::uint32_t>(sample)) {}

    std::size_t next(std::uint32_t samples) { return std::exchange(m_phase, m_phase + samples * m_step) >> 24U; }

private:
    std::uint32_t m_step;
    std::uint32_t m_phase;
};

std::size_t harmonicsOf(const Source& source) {
    return std::min(Interference::harmonicCount, static_cast<std::size_t>(highestLine / source.rate));
}

} // namespace

void Interference::learn(std::span<const float> second, std::int64_t first) {
    const double deviation = standardDeviation(second);
    if (deviation <= 0.0) {
        return;
    }
    // Quiet seconds count most, so neither a jolt nor a walk after a rest is learnt.
    const double weight = 1.0 / (deviation * deviation);
    const auto offset = static_cast<float>(mean(second));
    // Only what is new is learnt, since one second cannot tell the sources apart.
    std::vector<float> news(second.begin(), second.end());
    subtractFrom(news, first);
    constexpr std::uint32_t thinning = 4;
    for (std::size_t source = 0; source < sourceCount; ++source) {
        for (std::size_t index = 0; index < harmonicsOf(sources[source]); ++index) {
            Phase phase(sources[source].rate, first);
            std::complex<float> sum;
            for (std::size_t i = 0; i < news.size(); i += thinning) {
                sum += (news[i] - offset) * std::conj(rotations()[phase.next(thinning) * (index + 1) % phaseCount]);
            }
            // A wandering source's higher harmonics lose their phase sooner.
            const double seconds =
                memory.count() / (sources[source].wanders ? std::sqrt(static_cast<double>(index + 1)) : 1.0);
            Harmonic& harmonic = m_harmonics[source][index];
            harmonic.weight = harmonic.weight * (1.0 - 1.0 / seconds) + weight;
            const double share = std::min(weight / harmonic.weight, 0.4);
            harmonic.amplitude += sum * static_cast<float>(share * 2.0 * thinning / static_cast<double>(news.size()));
        }
        shapePulse(source);
    }
}

void Interference::shapePulse(std::size_t source) {
    const auto& table = rotations();
    std::array<float, phaseCount> pulse{};
    for (std::size_t index = 0; index < harmonicsOf(sources[source]); ++index) {
        const std::complex<float> amplitude = m_harmonics[source][index].amplitude;
        for (std::size_t place = 0; place < phaseCount; ++place) {
            const std::complex<float> rotation = table[place * (index + 1) % phaseCount];
            pulse[place] += amplitude.real() * rotation.real() - amplitude.imag() * rotation.imag();
        }
    }
    m_pulses[source] = pulse;
}

void Interference::subtractFrom(std::span<float> signal, std::int64_t first) const {
    for (std::size_t source = 0; source < sourceCount; ++source) {
        const auto& pulse = m_pulses[source];
        Phase phase(sources[source].rate, first);
        for (float& value : signal) {
            value -= pulse[phase.next(1)];
        }
    }
}

Interference::Line Interference::line(std::size_t source, std::size_t harmonic) const {
    return {Hertz(sources.at(source).rate.count() * static_cast<double>(harmonic + 1)),
            std::abs(m_harmonics.at(source).at(harmonic).amplitude)};
}

} // namespace ecgait
