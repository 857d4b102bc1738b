#include "core/counting/tracker/stride_chain.h"

#include <algorithm>
#include <numeric>

namespace ecgait {
namespace {

// Probabilities for one second.
constexpr float startOrStop = 0.002F;
constexpr float jump = 0.0002F;
constexpr float changeOfPace = 0.03F;
// How fast the odds of a drift, and of a change of pace, fall with each place on the grid.
constexpr float driftDecay = 0.4F;
constexpr float changeDecay = 0.85F;

/// Adds `from`, spread out to both sides by a falling exponential.
void addSpread(const PerStride& from, float decay, float share, PerStride& to) {
    const float weight = share * (1.0F - decay) / (1.0F + decay);
    float fromBelow = 0.0F;
    float fromAbove = 0.0F;
    for (std::size_t low = 0, high = strideCount - 1; low < strideCount; ++low, --high) {
        fromBelow = decay * fromBelow + from[low];
        to[low] += weight * fromBelow;
        to[high] += weight * fromAbove;
        fromAbove = decay * (fromAbove + from[high]);
    }
}

PerStride drifted(const PerStride& strides, float toEach) {
    PerStride next;
    next.fill(toEach);
    addSpread(strides, driftDecay, 1.0F - changeOfPace - jump - startOrStop, next);
    addSpread(strides, changeDecay, changeOfPace, next);
    return next;
}

/// The way back of `predict`.
StrideStates retrodict(const StrideStates& later) {
    const float anyStride = later.gait() / strideCount;
    return {drifted(later.strides, jump * anyStride + startOrStop * later.rest),
            (1.0F - startOrStop) * later.rest + startOrStop * anyStride};
}

} // namespace

StrideStates StrideStates::likelihoods(const PerStride& scores, float weight) {
    // The floor keeps the products away from zero, and from the slow numbers near it.
    const float highest = std::max(0.0F, std::ranges::max(scores));
    const auto likelihood = [&](float score) { return std::exp(std::max(weight * (score - highest), -25.0F)); };
    StrideStates states{{}, likelihood(0.0F)};
    std::ranges::transform(scores, states.strides.begin(), likelihood);
    return states;
}

StrideStates StrideStates::unknown() {
    StrideStates states{{}, 0.5F};
    states.strides.fill(0.5F / strideCount);
    return states;
}

float StrideStates::gait() const { return std::reduce(strides.begin(), strides.end()); }

StrideStates StrideStates::operator*(const StrideStates& other) const {
    StrideStates product{{}, rest * other.rest};
    std::ranges::transform(strides, other.strides, product.strides.begin(), std::multiplies());
    const float scale = 1.0F / (product.gait() + product.rest);
    for (float& stride : product.strides) {
        stride *= scale;
    }
    product.rest *= scale;
    return product;
}

StrideStates predict(const StrideStates& belief) {
    const float gait = belief.gait();
    return {drifted(belief.strides, (jump * gait + startOrStop * belief.rest) / strideCount),
            (1.0F - startOrStop) * belief.rest + startOrStop * gait};
}

std::vector<StrideStates> smooth(StrideStates prior, std::span<const StrideStates> likelihoods) {
    std::vector<StrideStates> beliefs;
    beliefs.reserve(likelihoods.size());
    for (const StrideStates& likelihood : likelihoods) {
        prior = predict(beliefs.emplace_back(prior * likelihood));
    }
    StrideStates future = StrideStates::likelihoods({});
    for (std::size_t i = beliefs.size(); i-- > 0;) {
        beliefs[i] = beliefs[i] * future;
        future = retrodict(future * likelihoods[i]);
    }
    return beliefs;
}

std::optional<double> likeliestPlace(const StrideStates& probabilities) {
    if (probabilities.rest >= 0.5F) {
        return std::nullopt;
    }
    const auto top = std::ranges::max_element(probabilities.strides) - probabilities.strides.begin();
    double mass = 0.0;
    double moment = 0.0;
    for (const float& probability : placesAround(static_cast<double>(top), probabilities.strides)) {
        mass += probability;
        moment += probability * static_cast<double>(&probability - probabilities.strides.data());
    }
    return moment / mass;
}

double probabilityOf(std::optional<double> place, const StrideStates& probabilities) {
    if (!place) {
        return probabilities.rest;
    }
    const std::span<const float> near = placesAround(*place, probabilities.strides);
    return std::min(std::reduce(near.begin(), near.end(), 0.0), 1.0);
}

} // namespace ecgait
