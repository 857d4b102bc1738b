#pragma once
#include <span>
#include <vector>

namespace ecgait {

struct Knot {
    double position = 0.0;
    double value = 0.0;

    bool operator==(const Knot&) const = default;
};

/// The natural cubic spline through two or more knots, at every whole position from 0 to that of the last knot.
[[nodiscard]] std::vector<double> naturalSpline(std::span<const Knot> knots);

} // namespace ecgait
