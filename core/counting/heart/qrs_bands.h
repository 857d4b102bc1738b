#pragma once

#include "core/signal/history.h"
#include "core/signal/units.h"

#include <boost/circular_buffer.hpp>

#include <array>

namespace ecgait {

constexpr Hertz beatRate{200.0};

struct QrsBand {
    std::vector<double> taps;
    History<float> wave;
    History<float> squares;
    History<float> energy;

    // Levels of the energy over the last ten seconds.
    float noiseLevel = 0.0F;
    float beatLevel = 0.0F;
    float weight = 0.0F; ///< the cleaner the band, the greater
    /// Over the last half minute, so that an artefact does not hide the beats that follow it.
    float lastingBeatLevel = 0.0F;
    boost::circular_buffer<float> beatLevels{60};
};

/// The last seconds of an ECG at `beatRate`, split into three bands. Wide ventricular beats show in the low one; a
/// runner's impacts spoil that, and muscles the high one.
class QrsBands {
public:
    static constexpr std::size_t count = 3;
    static constexpr std::int64_t remembered = 2000;

    QrsBands();

    /// Filters `ecg` up to sample `until` or, if the signal has not `ended`, a little less.
    void advance(const History<float>& ecg, std::int64_t until, bool ended);

    [[nodiscard]] const std::array<QrsBand, count>& all() const { return m_bands; }
    /// One past the newest sample that has an energy.
    [[nodiscard]] std::int64_t last() const { return m_bands[0].energy.last(); }
    /// The ECG without mains hum.
    [[nodiscard]] const History<float>& smooth() const { return m_smooth; }
    /// The bands put together again, in which an R peak is sharp.
    [[nodiscard]] const History<float>& sharp() const { return m_sharp; }

private:
    std::array<QrsBand, count> m_bands;
    std::vector<double> m_energyTaps;
    std::vector<double> m_humTaps;
    History<float> m_smooth;
    History<float> m_sharp;
};

/// What a signal stays above most of the time, judged from every `stride`th value.
[[nodiscard]] float floorOf(std::span<const float> values, std::size_t stride);

/// `Length` samples with `middle` in the middle. Beyond the ends, the first and the newest stand in.
template <std::size_t Length>
[[nodiscard]] std::array<float, Length> around(const History<float>& signal, std::int64_t middle) {
    std::array<float, Length> values{};
    std::int64_t sample = middle - std::int64_t{Length / 2};
    if (const auto inside = signal.between(sample, sample + std::int64_t{Length}); inside.size() == Length) {
        std::ranges::copy(inside, values.begin());
    } else {
        std::ranges::generate(values, [&] { return signal.nearest(sample++); });
    }
    return values;
}

} // namespace ecgait
