#pragma once

#include "core/counting/heart/qrs_features.h"

namespace ecgait {

/// The widths of the network's layers, from the features to the last hidden one.
constexpr std::array<std::size_t, 3> qrsLayers{std::tuple_size_v<QrsFeatures>, 64, 32};
constexpr std::size_t qrsWeightCount =
    (qrsLayers[0] + 1) * qrsLayers[1] + (qrsLayers[1] + 1) * qrsLayers[2] + qrsLayers[2] + 1;

/// For each layer its biases, and then the weights of each input in turn.
using QrsWeights = std::span<const float, qrsWeightCount>;

/// Made by app/train_beats.
[[nodiscard]] QrsWeights shippedQrsWeights();

/// The logarithm of the odds that a peak is a beat, before the rhythm is heard.
[[nodiscard]] float qrsEvidence(const QrsFeatures& features, QrsWeights weights);

} // namespace ecgait
