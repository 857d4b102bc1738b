#include "core/motion/activity/transforms.h"

#include "core/signal/activity.h"
#include "core/signal/error.h"
#include "core/signal/filters/biquad.h"
#include "core/signal/filters/wavelet.h"
#include "core/signal/statistics.h"

#include <algorithm>
#include <numbers>

namespace ecgait {
namespace {

constexpr std::size_t windowSize = transformWindowSize;
static_assert(activityWindow * cepstrumRate == windowSize);

/// The spectrum of 10 s of the magnitude, less its mean and under a Hann window; empty if samples are missing.
std::span<const std::complex<float>> spectrumFrom(const Signal& acceleration, Seconds start, RealFft& fft) {
    constexpr std::size_t slack = 5; // a slow sensor's first and last samples may fall well inside the window
    std::vector<float> values = longestAveraged(acceleration, {start, start + activityWindow}, cepstrumRate).magnitudes;
    if (values.size() + slack < windowSize) {
        return {};
    }
    const auto level = static_cast<float>(mean(values));
    values.resize(windowSize, level);
    for (std::size_t i = 0; i < windowSize; ++i) {
        const float sine = std::sin(std::numbers::pi_v<float> * static_cast<float>(i) / windowSize);
        values[i] = (values[i] - level) * sine * sine;
    }
    return fft(values);
}

/// Filters the values that `part(i)` refers to, mirrored at the ends so that one odd sample there does not ring.
template <typename Part> void smooth(const Averaged& stretch, Hertz cutoff, Part part) {
    const std::size_t margin = samplesIn(2.0 * cutoff.period(), stretch.rate);
    const std::size_t size = stretch.vectors.size();
    std::vector<double> padded(size + 2 * margin);
    for (std::size_t i = 0; i < padded.size(); ++i) {
        padded[i] = part(mirrored(static_cast<std::ptrdiff_t>(i - margin), size));
    }
    Biquad::lowPass(cutoff, stretch.rate).apply(padded);
    for (std::size_t i = 0; i < size; ++i) {
        part(i) = static_cast<std::remove_reference_t<decltype(part(i))>>(padded[i + margin]);
    }
}

/// From the sum of the power spectra of several windows.
std::vector<float> cepstrumOf(const std::vector<double>& power, double windows, RealFft& fft) {
    std::vector<float> logarithms(windowSize);
    for (std::size_t bin = 0; bin < windowSize; ++bin) {
        constexpr double silence = 1e-12;
        logarithms[bin] =
            static_cast<float>(0.5 * std::log(power[std::min(bin, windowSize - bin)] / windows + silence));
    }
    // They are real and even, so the forward transform serves as the inverse.
    std::vector<float> values;
    for (const std::complex<float> bin : fft(logarithms)) {
        values.push_back(bin.real() / windowSize);
    }
    return values;
}

TimeFrequency::Column columnOf(std::span<const std::complex<float>> bins) {
    TimeFrequency::Column column{};
    for (std::size_t band = 0; band < TimeFrequency::bands; ++band) {
        // Counting time from the middle turns every odd bin over.
        const std::complex<float> amplitude = bins[band + 1] * (band % 2 == 0 ? -4.0F : 4.0F) / float{windowSize};
        column.at(band) = amplitude.real();
        column.at(TimeFrequency::bands + band) = -amplitude.imag();
    }
    return column;
}

} // namespace

std::vector<Averaged> lowPassed(const Signal& acceleration, TimeSpan span, Hertz cutoff, Hertz rate) {
    std::vector<Averaged> stretches = averaged(acceleration, span, rate);
    for (Averaged& stretch : stretches) {
        for (const auto axis : {&Vector3::x, &Vector3::y, &Vector3::z}) {
            smooth(stretch, cutoff, [&](std::size_t i) -> double& { return stretch.vectors[i].*axis; });
        }
        smooth(stretch, cutoff, [&](std::size_t i) -> float& { return stretch.magnitudes[i]; });
    }
    return stretches;
}

std::vector<float> cepstrum(const Signal& acceleration, TimeSpan span, const std::stop_token& stop) {
    RealFft fft(windowSize);
    std::vector<double> power(windowSize / 2 + 1);
    double windows = 0.0;
    for (Seconds start = span.start; start + activityWindow < span.end + Seconds(0.01); start += activityWindow / 2.0) {
        throwIfStopped(stop);
        const auto bins = spectrumFrom(acceleration, start, fft);
        for (std::size_t bin = 0; bin < bins.size(); ++bin) {
            power[bin] += std::norm(bins[bin]);
        }
        windows += bins.empty() ? 0.0 : 1.0;
    }
    return windows == 0.0 ? std::vector<float>() : cepstrumOf(power, windows, fft);
}

std::optional<TimeFrequency::Column> timeFrequencyColumn(const Signal& acceleration, Seconds middle) {
    RealFft fft(windowSize);
    const auto bins = spectrumFrom(acceleration, middle - activityWindow / 2.0, fft);
    return bins.empty() ? std::nullopt : std::optional(columnOf(bins));
}

std::optional<WindowTransforms> transformsAround(const Signal& acceleration, Seconds middle, RealFft& fft) {
    const auto bins = spectrumFrom(acceleration, middle - activityWindow / 2.0, fft);
    if (bins.empty()) {
        return std::nullopt;
    }
    const TimeFrequency::Column column = columnOf(bins);
    std::vector<double> power;
    for (const std::complex<float> bin : bins) {
        power.push_back(std::norm(bin));
    }
    return WindowTransforms{column, cepstrumOf(power, 1.0, fft)};
}

TimeFrequency timeFrequency(const Signal& acceleration, TimeSpan span) {
    const Seconds hop = (span.length() - activityWindow) / (TimeFrequency::size - 1);
    TimeFrequency matrix;
    for (std::size_t i = 0; i < TimeFrequency::size && hop > Seconds(-1e-6); ++i) {
        matrix.middles.at(i) = span.start + activityWindow / 2.0 + static_cast<double>(i) * hop;
        matrix.columns.at(i) = timeFrequencyColumn(acceleration, matrix.middles.at(i));
    }
    return matrix;
}

} // namespace ecgait
