#include "core/counting/tracker/interference.h"

#include "core/counting/heart/beat_detector.h"
#include "core/signal/sensor_scales.h"
#include "core/signal/statistics.h"
#include "core/signal/wide_vectors.h"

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

using Wave = std::array<float, phaseCount>;

/// The cosine and the sine of each harmonic, over one period.
const std::array<std::array<Wave, 2>, Interference::harmonicCount>& harmonicWaves() {
    static const auto table = [] {
        std::array<std::array<Wave, 2>, Interference::harmonicCount> all{};
        for (std::size_t index = 0; index < all.size(); ++index) {
            for (std::size_t place = 0; place < phaseCount; ++place) {
                all[index][0][place] = rotations()[place * (index + 1) % phaseCount].real();
                all[index][1][place] = rotations()[place * (index + 1) % phaseCount].imag();
            }
        }
        return all;
    }();
    return table;
}

ECGAIT_WIDE_VECTORS void addHarmonic(Wave& __restrict pulse, std::complex<float> amplitude,
                                     const std::array<Wave, 2>& waves) {
    for (std::size_t place = 0; place < phaseCount; ++place) {
        pulse[place] += amplitude.real() * waves[0][place] - amplitude.imag() * waves[1][place];
    }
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
    m_pulses[source] = {};
    for (std::size_t index = 0; index < harmonicsOf(sources[source]); ++index) {
        addHarmonic(m_pulses[source], m_harmonics[source][index].amplitude, harmonicWaves()[index]);
    }
}

void Interference::subtractFrom(std::span<float> signal, std::int64_t first) const {
    std::array phases{Phase(sources[0].rate, first), Phase(sources[1].rate, first), Phase(sources[2].rate, first)};
    for (float& value : signal) {
        value -= m_pulses[0][phases[0].next(1)] + m_pulses[1][phases[1].next(1)] + m_pulses[2][phases[2].next(1)];
    }
}

Interference::Line Interference::line(std::size_t source, std::size_t harmonic) const {
    return {Hertz(sources.at(source).rate.count() * static_cast<double>(harmonic + 1)),
            std::abs(m_harmonics.at(source).at(harmonic).amplitude)};
}

} // namespace ecgait
