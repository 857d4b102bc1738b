#include "core/signal/statistics.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ecgait {

double mean(std::span<const float> values) {
    return values.empty() ? 0.0
                          : std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double standardDeviation(std::span<const float> values) {
    if (isFlat(values)) {
        return 0.0;
    }
    const double centre = mean(values);
    double squares = 0.0;
    for (const float value : values) {
        squares += (value - centre) * (value - centre);
    }
    return std::sqrt(squares / static_cast<double>(values.size()));
}

float quantile(std::vector<float> values, double share) {
    if (values.empty()) {
        return 0.0F;
    }
    const auto place = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), place, values.end());
    return *place;
}

float median(std::vector<float> values) { return quantile(std::move(values), 0.5); }

double vertexOffset(double before, double middle, double after) {
    const double bend = before - 2.0 * middle + after;
    return bend == 0.0 ? 0.0 : std::clamp(0.5 * (before - after) / bend, -0.5, 0.5);
}

bool isFlat(std::span<const float> values) {
    return std::adjacent_find(values.begin(), values.end(), std::not_equal_to()) == values.end();
}

} // namespace ecgait
