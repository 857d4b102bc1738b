#include "core/counting/tracker/stride_network.h"

#include "core/signal/wide_vectors.h"

#include <cstring>

namespace ecgait {
namespace {

// GCC's and Clang's vectors; a plain loop does not keep the sums in registers, and takes three times as long.
using Lanes = float __attribute__((vector_size(32)));
constexpr std::size_t laneCount = sizeof(Lanes) / sizeof(float);

template <std::size_t inputs, std::size_t width>
void applyLayer(const std::array<PerStride, inputs>& input, const std::array<std::array<float, width>, inputs>& weights,
                const std::array<float, width>& bias, std::array<PerStride, width>& output) {
    constexpr std::size_t unitsAtOnce = 4;
    static_assert(width % unitsAtOnce == 0 && strideCount % (2 * laneCount) == 0);
    for (std::size_t place = 0; place < strideCount; place += 2 * laneCount) {
        for (std::size_t first = 0; first < width; first += unitsAtOnce) {
            std::array<Lanes, 2 * unitsAtOnce> sums{};
            for (std::size_t from = 0; from < inputs; ++from) {
                Lanes low;
                Lanes high;
                std::memcpy(&low, &input[from][place], sizeof low);
                std::memcpy(&high, &input[from][place + laneCount], sizeof high);
#pragma GCC unroll 4
                for (std::size_t unit = 0; unit < unitsAtOnce; ++unit) {
                    sums[2 * unit] += weights[from][first + unit] * low;
                    sums[2 * unit + 1] += weights[from][first + unit] * high;
                }
            }
#pragma GCC unroll 8
            for (std::size_t i = 0; i < sums.size(); ++i) {
                Lanes activation = sums[i] + bias[first + i / 2];
                activation = activation > 0.0F ? activation : Lanes{};
                std::memcpy(&output[first + i / 2][place + i % 2 * laneCount], &activation, sizeof activation);
            }
        }
    }
}

ECGAIT_WIDE_VECTORS void activateAll(const StrideNetwork& network, const StrideFeatures& features,
                                     StrideNetwork::Activations& activations) {
    StrideNetwork::FirstLayer bias = network.firstBias;
    for (std::size_t from = 0; from < contextFeatureCount; ++from) {
        for (std::size_t unit = 0; unit < bias.size(); ++unit) {
            bias[unit] += network.fromContext[from][unit] * features.context[from];
        }
    }
    applyLayer(features.perStride, network.fromStride, bias, activations.first);
    applyLayer(activations.first, network.fromFirst, network.secondBias, activations.second);
    PerStride scores{};
    for (std::size_t from = 0; from < StrideNetwork::secondWidth; ++from) {
        for (std::size_t i = 0; i < strideCount; ++i) {
            scores[i] += network.fromSecond[from][0] * activations.second[from][i];
        }
    }
    activations.scores = scores;
}

} // namespace

void StrideNetwork::activate(const StrideFeatures& features, Activations& activations) const {
    activateAll(*this, features, activations);
}

PerStride StrideEnsemble::score(const StrideFeatures& features) const {
    // The members learn to favour rest beside a clear heart, and their mean favours it more than either does. This lead
    // was chosen on people left out: a larger one finds more faint walks, and more steps at rest.
    constexpr float leadOfGait = 0.07F;
    PerStride mean;
    mean.fill(leadOfGait * features.clearness());
    StrideNetwork::Activations activations;
    for (const StrideNetwork& network : members) {
        network.activate(features, activations);
        std::ranges::transform(mean, activations.scores, mean.begin(),
                               [](float sum, float score) { return sum + score / size; });
    }
    return mean;
}

} // namespace ecgait
