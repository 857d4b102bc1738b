#pragma once

#include "core/counting/tracker/stride_features.h"

namespace ecgait {

/// Scores each stride frequency of a frame against rest, which scores 0. All frequencies share its two hidden layers.
struct StrideNetwork {
    static constexpr std::size_t firstWidth = 32;
    static constexpr std::size_t secondWidth = 16;
    using FirstLayer = std::array<float, firstWidth>;
    using SecondLayer = std::array<float, secondWidth>;

    // A row holds the weights from one input to each unit.
    std::array<FirstLayer, strideFeatureCount> fromStride{};
    std::array<FirstLayer, contextFeatureCount> fromContext{};
    FirstLayer firstBias{};
    std::array<SecondLayer, firstWidth> fromFirst{};
    SecondLayer secondBias{};
    std::array<std::array<float, 1>, secondWidth> fromSecond{};

    struct Activations {
        std::array<PerStride, firstWidth> first;
        std::array<PerStride, secondWidth> second;
        PerStride scores;
    };
    void activate(const StrideFeatures& features, Activations& activations) const;
};

/// Networks that learnt from different lessons make different mistakes, so their scores are averaged.
struct StrideEnsemble {
    static constexpr std::size_t size = 2;
    std::array<StrideNetwork, size> members{};

    [[nodiscard]] PerStride score(const StrideFeatures& features) const;
};

} // namespace ecgait
