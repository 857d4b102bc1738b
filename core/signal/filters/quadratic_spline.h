#pragma once

#include <array>
#include <span>
#include <vector>

namespace ecgait {

/// Passes through at least three points, and has its knots halfway between them.
class QuadraticSpline {
public:
    /// The places must rise.
    QuadraticSpline(std::span<const double> places, std::vector<double> values);

    /// Beyond the ends it stays level.
    [[nodiscard]] double operator()(double place) const;

private:
    struct Basis {
        std::size_t first; ///< of the three B-splines that are not 0 there
        std::array<double, 3> weights;
    };
    [[nodiscard]] Basis basisAt(double place) const;

    std::vector<double> m_knots;
    std::vector<double> m_coefficients;
};

} // namespace ecgait
