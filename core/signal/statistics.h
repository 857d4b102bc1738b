#pragma once
#include <cmath>
#include <span>
#include <vector>

namespace ecgait {

/// All of these give 0 for no values.
[[nodiscard]] double mean(std::span<const float> values);
[[nodiscard]] double standardDeviation(std::span<const float> values);
/// The value that `share` (0 to 1) of the others lie below.
[[nodiscard]] float quantile(std::vector<float> values, double share);
[[nodiscard]] float median(std::vector<float> values);
/// The same for at least one value, and rounding the rank down.
[[nodiscard]] double valueAtShare(std::vector<double> values, double share);

/// Where the parabola through three evenly spaced values turns, from -0.5 to 0.5 around the middle one.
[[nodiscard]] double vertexOffset(double before, double middle, double after);
[[nodiscard]] bool isFlat(std::span<const float> values);

/// A mean and a spread, gathered one value at a time.
class Moments {
public:
    void add(double value) {
        const double offset = value - m_mean;
        m_mean += offset / ++m_count;
        m_squares += offset * (value - m_mean);
    }
    [[nodiscard]] double count() const { return m_count; }
    [[nodiscard]] double mean() const { return m_mean; }
    [[nodiscard]] double squares() const { return m_squares; }
    /// Of a sample, and so 0 for under two values.
    [[nodiscard]] double deviation() const { return m_count > 1.0 ? std::sqrt(m_squares / (m_count - 1.0)) : 0.0; }

private:
    double m_count = 0.0;
    double m_mean = 0.0;
    double m_squares = 0.0;
};

/// The line of least squares. It is level if the places do not differ.
class LineFit {
public:
    void add(double place, double value) {
        const double offset = place - m_places.mean();
        m_places.add(place);
        m_values.add(value);
        m_products += offset * (value - m_values.mean());
    }
    [[nodiscard]] const Moments& places() const { return m_places; }
    [[nodiscard]] double slope() const { return m_places.squares() > 0.0 ? m_products / m_places.squares() : 0.0; }
    [[nodiscard]] double at(double place) const { return m_values.mean() + slope() * (place - m_places.mean()); }
    [[nodiscard]] double residualSquares() const { return m_values.squares() - slope() * m_products; }

private:
    Moments m_places;
    Moments m_values;
    double m_products = 0.0;
};

} // namespace ecgait
