#include "core/signal/filters/fir.h"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace ecgait {

namespace {

constexpr double turn = 2.0 * std::numbers::pi;

double lagOf(std::size_t tap, std::size_t count) {
    return static_cast<double>(tap) - static_cast<double>(count - 1) / 2.0;
}

std::vector<double> hamming(std::size_t count) {
    std::vector<double> window(count);
    for (std::size_t i = 0; i < count; ++i) {
        window[i] = 0.54 + 0.46 * std::cos(turn * lagOf(i, count) / static_cast<double>(count - 1));
    }
    return window;
}

} // namespace

std::vector<double> lowPassTaps(std::size_t count, Hertz cutoff, Hertz rate) {
    std::vector<double> taps = hamming(count);
    for (std::size_t i = 0; i < count; ++i) {
        const double lag = lagOf(i, count);
        taps[i] *=
            lag == 0.0 ? 2.0 * (cutoff / rate) : std::sin(turn * (cutoff / rate) * lag) / (std::numbers::pi * lag);
    }
    return taps;
}

std::vector<double> bandPassTaps(std::size_t count, Hertz low, Hertz high, Hertz rate) {
    const std::vector<double> window = hamming(count);
    std::vector<double> taps = lowPassTaps(count, high, rate);
    std::ranges::transform(taps, lowPassTaps(count, low, rate), taps.begin(), std::minus());

    const double leak = std::reduce(taps.begin(), taps.end()) / std::reduce(window.begin(), window.end());
    double gain = 0.0;
    for (std::size_t i = 0; i < count; ++i) {
        taps[i] -= leak * window[i];
        gain += taps[i] * std::cos(turn * (low / rate + high / rate) / 2.0 * lagOf(i, count));
    }
    for (double& tap : taps) {
        tap /= gain;
    }
    return taps;
}

std::vector<double> movingAverageTaps(std::size_t count) {
    std::vector<double> taps(count, 1.0 / static_cast<double>(count));
    return taps;
}

std::vector<double> chained(std::span<const double> first, std::span<const double> second) {
    std::vector<double> taps(first.size() + second.size() - 1);
    for (std::size_t i = 0; i < first.size(); ++i) {
        for (std::size_t k = 0; k < second.size(); ++k) {
            taps[i + k] += first[i] * second[k];
        }
    }
    return taps;
}

FirFilter::FirFilter(std::vector<double> taps) : m_taps(std::move(taps)), m_history(m_taps.size()) {}

double FirFilter::operator()(double sample) {
    do {
        m_history.push_back(sample);
    } while (!m_history.full());
    const auto [older, olderCount] = m_history.array_one();
    const auto [newer, newerCount] = m_history.array_two();
    const double sum = std::inner_product(older, older + olderCount, m_taps.data(), 0.0);
    return std::inner_product(newer, newer + newerCount, m_taps.data() + olderCount, sum);
}

} // namespace ecgait
