#include "core/tracker/stride_model.h"

#include <numeric>

namespace ecgait {

const StrideModel& StrideModel::trained() {
    static constexpr StrideModel model{{{
#include "resources/stride_model.inc"
    }}};
    return model;
}

StrideModel::Activations StrideModel::activate(const StrideFrame& frame) const {
    Activations activations;
    std::ranges::transform(units, activations.begin(), [&frame](const Unit& unit) {
        PerStride sums;
        sums.fill(
            std::inner_product(frame.context.begin(), frame.context.end(), unit.begin() + firstContext, unit[bias]));
        for (std::size_t feature = 0; feature < strideFeatureCount; ++feature) {
            for (std::size_t i = 0; i < strideCount; ++i) {
                sums[i] += unit[feature] * frame.perStride[feature][i];
            }
        }
        for (float& sum : sums) {
            sum = std::max(sum, 0.0F);
        }
        return sums;
    });
    return activations;
}

PerStride StrideModel::score(const Activations& activations) const {
    PerStride scores{};
    for (std::size_t unit = 0; unit < unitCount; ++unit) {
        for (std::size_t i = 0; i < strideCount; ++i) {
            scores[i] += units[unit][output] * activations[unit][i];
        }
    }
    return scores;
}

} // namespace ecgait
