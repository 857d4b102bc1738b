#include "widgets/plots/steady_range.h"

namespace ecgait {
namespace {

constexpr Seconds patience{8.0};
constexpr double wellFilled = 0.4;

/// The largest of 1, 2 and 5 times a power of ten that is not above `value`.
double roundStep(double value) {
    const double decade = std::pow(10.0, std::floor(std::log10(value)));
    if (value >= 5.0 * decade) {
        return 5.0 * decade;
    }
    return value >= 2.0 * decade ? 2.0 * decade : decade;
}

} // namespace

void SteadyRange::fit(Extremes data) {
    const double size = data.high > data.low ? data.high - data.low : std::max(1.0F, std::abs(data.high));
    const double grain = roundStep(size / 4.0);
    m_low = data.low == 0.0F ? 0.0 : grain * std::floor((data.low - 0.08 * size) / grain);
    m_high = grain * std::ceil((data.high + 0.15 * size) / grain);
    m_step = roundStep((m_high - m_low) / 2.6);
}

void SteadyRange::follow(Extremes data, Seconds now) {
    const bool outside = data.low < m_low || data.high > m_high;
    const bool filled = data.high - data.low > wellFilled * (m_high - m_low);
    const bool waited = !m_lastFilled || now <= *m_lastFilled || now > *m_lastFilled + patience;
    if (outside || !m_lastFilled || (!filled && waited)) {
        fit(data);
    }
    if (outside || filled || waited) {
        m_lastFilled = now;
    }
}

} // namespace ecgait
