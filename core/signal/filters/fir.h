#pragma once
#include "core/signal/units.h"

#include <boost/circular_buffer.hpp>

#include <span>
#include <vector>

namespace ecgait {

/// Hamming-windowed.
[[nodiscard]] std::vector<double> lowPassTaps(std::size_t count, Hertz cutoff, Hertz rate);
/// A Hamming-windowed band-pass with a gain of 1 in the middle of the band. The taps sum to zero: a short filter
/// would otherwise let a constant, such as gravity, through.
[[nodiscard]] std::vector<double> bandPassTaps(std::size_t count, Hertz low, Hertz high, Hertz rate);
[[nodiscard]] std::vector<double> movingAverageTaps(std::size_t count);
/// The taps of two filters in a row.
[[nodiscard]] std::vector<double> chained(std::span<const double> first, std::span<const double> second);

/// A filter with symmetric taps, one sample per call. It starts as if the first sample had always been there.
class FirFilter {
public:
    explicit FirFilter(std::vector<double> taps);

    [[nodiscard]] double operator()(double sample);
    /// In samples.
    [[nodiscard]] double delay() const { return static_cast<double>(m_taps.size() - 1) / 2.0; }
    void reset() { m_history.clear(); }

private:
    std::vector<double> m_taps;
    boost::circular_buffer<double> m_history;
};

} // namespace ecgait
