#include "core/counting/tracker/stride_model.h"

#include "core/signal/wide_vectors.h"

#include <numeric>

namespace ecgait {
namespace {

ECGAIT_WIDE_VECTORS void activateUnit(const StrideModel::Unit& unit, const StrideFrame& frame, PerStride& activation) {
    PerStride sums;
    sums.fill(std::inner_product(frame.context.begin(), frame.context.end(), unit.begin() + StrideModel::firstContext,
                                 unit[StrideModel::bias]));
    static_assert(strideFeatureCount % 4 == 0); // four at once spare most of the loads and stores of the sums
    for (std::size_t feature = 0; feature < strideFeatureCount; feature += 4) {
        for (std::size_t i = 0; i < strideCount; ++i) {
            const auto term = [&](std::size_t next) {
                return unit[feature + next] * frame.perStride[feature + next][i];
            };
            sums[i] = sums[i] + term(0) + term(1) + term(2) + term(3);
        }
    }
    std::ranges::transform(sums, activation.begin(), [](float sum) { return std::max(sum, 0.0F); });
}

} // namespace

const StrideModel& StrideModel::trained() {
    static constexpr StrideModel model{{{
#include "resources/stride_model.inc"
    }}};
    return model;
}

StrideModel::Activations StrideModel::activate(const StrideFrame& frame) const {
    Activations activations;
    for (std::size_t unit = 0; unit < unitCount; ++unit) {
        activateUnit(units[unit], frame, activations[unit]);
    }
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
