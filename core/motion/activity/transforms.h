#pragma once
// The three views of the acceleration that Kaneko, Yoshida and Yuda (2019) propose as inputs of a classifier.
#include "core/motion/activity/vectors.h"
#include "core/signal/spectrum.h"

#include <algorithm>
#include <optional>
#include <stop_token>

namespace ecgait {

constexpr Hertz slowCutoff{0.066};
/// Each axis and the magnitude.
[[nodiscard]] std::vector<Averaged> lowPassed(const Signal& acceleration, TimeSpan span, Hertz cutoff = slowCutoff,
                                              Hertz rate = Hertz(2.0));

constexpr Hertz cepstrumRate{25.0};
/// The real cepstrum of the magnitude, from the mean power spectrum of 10 s windows. Value `i` belongs to the quefrency
/// `i / cepstrumRate`, up to 5 s. Empty without one whole window.
[[nodiscard]] std::vector<float> cepstrum(const Signal& acceleration, TimeSpan span, const std::stop_token& stop = {});

/// 28 windows of 10 s, spread evenly over a span, by 14 symmetric and 14 asymmetric bands of 0.1 to 1.4 Hz.
struct TimeFrequency {
    static constexpr std::size_t size = 28;
    static constexpr std::size_t bands = size / 2;

    /// Signed amplitudes in g: of the cosines about the window's middle, then of the sines.
    using Column = std::array<float, size>;

    std::array<Seconds, size> middles{};
    std::array<std::optional<Column>, size> columns; ///< none where samples are missing

    [[nodiscard]] static Hertz frequencyOf(std::size_t row) {
        return Hertz(0.1 * static_cast<double>(row % bands + 1));
    }
    [[nodiscard]] bool empty() const {
        return std::ranges::none_of(columns, [](const auto& column) { return column.has_value(); });
    }
};

/// Empty for a span under 10 s.
[[nodiscard]] TimeFrequency timeFrequency(const Signal& acceleration, TimeSpan span);
[[nodiscard]] std::optional<TimeFrequency::Column> timeFrequencyColumn(const Signal& acceleration, Seconds middle);

/// Both spectral transforms of one window of 10 s.
struct WindowTransforms {
    TimeFrequency::Column column;
    std::vector<float> cepstrum;
};

constexpr std::size_t transformWindowSize = 250;
/// `fft` has that size. None where samples are missing.
[[nodiscard]] std::optional<WindowTransforms> transformsAround(const Signal& acceleration, Seconds middle,
                                                               RealFft& fft);

} // namespace ecgait
