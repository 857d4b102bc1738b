#include "core/signal/filters/quadratic_spline.h"

#include <algorithm>
#include <numeric>

namespace ecgait {

QuadraticSpline::QuadraticSpline(std::span<const double> places, std::vector<double> values)
    : m_knots(3, places.front()), m_coefficients(std::move(values)) {
    const std::size_t count = places.size();
    for (std::size_t i = 1; i + 2 < count; ++i) {
        m_knots.push_back(std::midpoint(places[i], places[i + 1]));
    }
    m_knots.insert(m_knots.end(), 3, places.back());
    // Each inner point ties three neighbouring coefficients together, and the outer two are the values themselves.
    std::vector<double> above(count);
    for (std::size_t i = 1; i + 1 < count; ++i) {
        const std::array<double, 3> row = basisAt(places[i]).weights;
        const double pivot = row[1] - row[0] * above[i - 1];
        above[i] = row[2] / pivot;
        m_coefficients[i] = (m_coefficients[i] - row[0] * m_coefficients[i - 1]) / pivot;
    }
    for (std::size_t i = count - 1; i-- > 1;) {
        m_coefficients[i] -= above[i] * m_coefficients[i + 1];
    }
}

QuadraticSpline::Basis QuadraticSpline::basisAt(double place) const {
    const auto knot = std::upper_bound(m_knots.begin() + 3, m_knots.end() - 3, place) - 1;
    const double width = knot[1] - knot[0];
    const double first = (knot[1] - place) * (knot[1] - place) / (width * (knot[1] - knot[-1]));
    const double last = (place - knot[0]) * (place - knot[0]) / (width * (knot[2] - knot[0]));
    return {static_cast<std::size_t>(knot - m_knots.begin()) - 2, {first, 1.0 - first - last, last}};
}

double QuadraticSpline::operator()(double place) const {
    const Basis basis = basisAt(std::clamp(place, m_knots.front(), m_knots.back()));
    return std::inner_product(basis.weights.begin(), basis.weights.end(), &m_coefficients[basis.first], 0.0);
}

} // namespace ecgait
