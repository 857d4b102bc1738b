#include "core/signal/statistics.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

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
    // A quickselect without branches on the data. `std::nth_element` mispredicts half of its own, and took a third of
    // the tracker's time; it only finishes off, which also bounds the worst case.
    const auto wanted = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
    auto first = values.begin();
    auto last = values.end();
    for (int round = 0; round < 24 && last - first > 2; ++round) {
        const auto [low, high] = std::minmax(*first, *(last - 1));
        const float pivot = std::min(std::max(first[(last - first) / 2], low), high);
        auto split = first;
        for (auto next = first; next != last; ++next) {
            const float value = std::exchange(*next, *split);
            *split = value;
            split += static_cast<int>(value < pivot);
        }
        if (split == first) {
            break;
        }
        (wanted < split ? last : first) = split;
    }
    std::nth_element(first, wanted, last);
    return *wanted;
}

float median(std::vector<float> values) { return quantile(std::move(values), 0.5); }

double valueAtShare(std::vector<double> values, double share) {
    const auto place = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
    std::ranges::nth_element(values, place);
    return *place;
}

double vertexOffset(double before, double middle, double after) {
    const double bend = before - 2.0 * middle + after;
    return bend == 0.0 ? 0.0 : std::clamp(0.5 * (before - after) / bend, -0.5, 0.5);
}

bool isFlat(std::span<const float> values) {
    return std::adjacent_find(values.begin(), values.end(), std::not_equal_to()) == values.end();
}

} // namespace ecgait
