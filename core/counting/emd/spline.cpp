#include "core/counting/emd/spline.h"

namespace ecgait {
namespace {

/// Second derivatives at the knots, by Thomas's tridiagonal elimination. Natural means zero at both ends.
std::vector<double> curvatures(std::span<const Knot> knots) {
    std::vector<double> curvature(knots.size());
    std::vector<double> coupling(knots.size());
    for (std::size_t i = 1; i + 1 < knots.size(); ++i) {
        const double before = knots[i].position - knots[i - 1].position;
        const double after = knots[i + 1].position - knots[i].position;
        const double bend =
            (knots[i + 1].value - knots[i].value) / after - (knots[i].value - knots[i - 1].value) / before;
        const double pivot = 2.0 * (before + after) - before * coupling[i - 1];
        coupling[i] = after / pivot;
        curvature[i] = (6.0 * bend - before * curvature[i - 1]) / pivot;
    }
    for (std::size_t i = knots.size() - 2; i > 0; --i) {
        curvature[i] -= coupling[i] * curvature[i + 1];
    }
    return curvature;
}

} // namespace

std::vector<double> naturalSpline(std::span<const Knot> knots) {
    const std::vector<double> curvature = curvatures(knots);
    std::vector<double> values(static_cast<std::size_t>(knots.back().position) + 1);
    std::size_t left = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const auto position = static_cast<double>(i);
        while (knots[left + 1].position < position) {
            ++left;
        }
        const double width = knots[left + 1].position - knots[left].position;
        const double done = (position - knots[left].position) / width;
        const double rest = 1.0 - done;
        const double sag =
            (rest * rest - 1.0) * rest * curvature[left] + (done * done - 1.0) * done * curvature[left + 1];
        values[i] = rest * knots[left].value + done * knots[left + 1].value + sag * width * width / 6.0;
    }
    return values;
}

} // namespace ecgait
