#include "core/counting/heart/qrs_network.h"

#include "core/signal/wide_vectors.h"

namespace ecgait {
namespace {

constexpr std::array<float, qrsWeightCount> shippedWeights{
#include "resources/beat_model.inc"
};

/// Takes the layer's weights off the front of `weights`.
template <std::size_t Width>
[[gnu::always_inline]] inline std::array<float, Width> layerOf(std::span<const float> inputs,
                                                               std::span<const float>& weights) {
    std::array<float, Width> sums{};
    std::ranges::copy(weights.first(Width), sums.begin());
    weights = weights.subspan(Width);
    for (const float input : inputs) {
        for (std::size_t i = 0; i < Width; ++i) {
            sums[i] += input * weights[i];
        }
        weights = weights.subspan(Width);
    }
    return sums;
}

void rectify(std::span<float> values) {
    for (float& value : values) {
        value = std::max(value, 0.0F);
    }
}

ECGAIT_WIDE_VECTORS float outputOf(std::span<const float> features, std::span<const float> weights) {
    auto first = layerOf<qrsLayers[1]>(features, weights);
    rectify(first);
    auto second = layerOf<qrsLayers[2]>(first, weights);
    rectify(second);
    return layerOf<1>(second, weights).front();
}

} // namespace

QrsWeights shippedQrsWeights() { return shippedWeights; }

float qrsEvidence(const QrsFeatures& features, QrsWeights weights) { return outputOf(features, weights); }

} // namespace ecgait
