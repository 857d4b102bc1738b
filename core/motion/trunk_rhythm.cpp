#include "core/motion/trunk_rhythm.h"

#include "core/signal/statistics.h"

#include <complex>
#include <numbers>
#include <numeric>

namespace ecgait {
namespace {

constexpr std::size_t stepsInStretch = 10;

/// Along gravity, which is the mean, and without it.
std::vector<float> verticalOf(const SampleBlock& axes) {
    std::array<float, 3> up{};
    for (std::size_t i = 0; i < axes.values.size(); ++i) {
        up.at(i % 3) += axes.values[i] / static_cast<float>(axes.size());
    }
    std::vector<float> vertical(axes.size());
    for (std::size_t i = 0; i < axes.values.size(); ++i) {
        vertical[i / 3] += (axes.values[i] - up.at(i % 3)) * up.at(i % 3);
    }
    return vertical;
}

/// The peak of the unbiased autocorrelation near a lag, which is in samples.
float regularityAt(std::span<const float> values, double lag) {
    const auto at = [values](std::size_t shift) {
        const std::span<const float> later = values.subspan(shift);
        return std::inner_product(later.begin(), later.end(), values.begin(), 1e-30) /
               static_cast<double>(later.size());
    };
    auto top = static_cast<std::size_t>(0.85 * lag);
    for (std::size_t shift = top + 1; static_cast<double>(shift) < 1.15 * lag + 1.0; ++shift) {
        top = at(shift) > at(top) ? shift : top;
    }
    const double peak = at(top) + (at(top + 1) - at(top - 1)) * vertexOffset(at(top - 1), at(top), at(top + 1)) / 4.0;
    return static_cast<float>(std::min(peak / at(0), 1.0));
}

/// Stride by stride, as its length varies.
float harmonicRatioOf(const SampleBlock& block, std::span<const float> vertical, std::span<const Seconds> steps) {
    std::array<double, 2> sums{0.0, 1e-30};
    for (std::size_t step = 0; step + 2 < steps.size(); step += 2) {
        const Seconds stride = steps[step + 2] - steps[step];
        const auto pairs = std::min<std::size_t>(10, static_cast<std::size_t>(stride * block.rate / 4.0));
        std::vector<std::complex<double>> harmonics(2 * pairs);
        for (std::size_t i = block.indexAt(steps[step]); i < block.indexAt(steps[step + 2]); ++i) {
            const std::complex<double> turn = std::polar(
                1.0, 2.0 * std::numbers::pi * ((block.timeOf(static_cast<double>(i)) - steps[step]) / stride));
            for (std::complex<double> term = vertical[i]; std::complex<double> & harmonic : harmonics) {
                harmonic += term *= turn;
            }
        }
        for (std::size_t i = 0; i < harmonics.size(); ++i) {
            sums.at((i + 1) % 2) += std::abs(harmonics[i]);
        }
    }
    return static_cast<float>(sums[0] / sums[1]);
}

bool isSteady(std::span<const Seconds> steps) {
    const Seconds usual = (steps.back() - steps.front()) / static_cast<double>(steps.size() - 1);
    return std::ranges::adjacent_find(steps, [usual](Seconds one, Seconds next) {
               return std::abs((next - one) / usual - 1.0) > 0.3;
           }) == steps.end();
}

} // namespace

std::optional<TrunkRhythm> trunkRhythmOf(const Signal& acceleration, std::span<const Seconds> steps) {
    constexpr std::size_t mostStretches = 200; // spread over a long range, they settle a median
    const std::size_t hop = std::max(stepsInStretch, steps.size() / mostStretches);
    std::array<std::vector<float>, 3> found;
    for (std::size_t first = 0; first + stepsInStretch < steps.size(); first += hop) {
        const std::span<const Seconds> own = steps.subspan(first, stepsInStretch + 1);
        const auto segment = std::ranges::upper_bound(acceleration, own.back(), {}, &SampleBlock::end);
        if (segment == acceleration.end() || segment->start > own.front() || !isSteady(own)) {
            continue;
        }
        const SampleBlock block = segment->slice({own.front(), own.back()});
        const std::vector<float> vertical = verticalOf(block);
        if (const double step = static_cast<double>(vertical.size()) / stepsInStretch;
            step >= 6.0 && !isFlat(vertical)) {
            found[0].push_back(regularityAt(vertical, step));
            found[1].push_back(regularityAt(vertical, 2.0 * step));
            found[2].push_back(harmonicRatioOf(block, vertical, own));
        }
    }
    return found[0].empty() ? std::nullopt
                            : std::optional(TrunkRhythm{median(found[0]), median(found[1]), median(found[2])});
}

} // namespace ecgait
