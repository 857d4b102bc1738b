#include "core/counting/tracker/stride_decoder.h"

#include <numeric>

namespace ecgait {
namespace {

using States = StrideDecoder::States;
using Second = StrideDecoder::Second;

// How fast the odds of a drift, and of a change of pace, fall with each place on the grid. The trainer has them too.
constexpr float driftDecay = 0.2F;
constexpr float changeDecay = 0.75F;

float gaitOf(const States& states) { return std::reduce(states.strides.begin(), states.strides.end()); }

/// Scaled to add up to 1.
States productOf(const States& one, const States& other) {
    States product{{}, one.rest * other.rest};
    std::ranges::transform(one.strides, other.strides, product.strides.begin(), std::multiplies());
    const float scale = 1.0F / (gaitOf(product) + product.rest);
    for (float& stride : product.strides) {
        stride *= scale;
    }
    product.rest *= scale;
    return product;
}

/// What stays in gait, spread out to both sides by falling exponentials, on top of `toEach`.
PerStride drifted(const PerStride& from, const Second& into, float toEach) {
    const float stays = (1.0F - into.stop) * (1.0F - into.jump);
    const float drift = stays * (1.0F - into.change) * (1.0F - driftDecay) / (1.0F + driftDecay);
    const float change = stays * into.change * (1.0F - changeDecay) / (1.0F + changeDecay);
    PerStride next;
    next.fill(toEach + (1.0F - into.stop) * into.jump * std::reduce(from.begin(), from.end()) / strideCount);
    std::array<float, 2> below{};
    std::array<float, 2> above{};
    for (std::size_t low = 0, high = strideCount - 1; low < strideCount; ++low, --high) {
        below = {driftDecay * below[0] + from[low], changeDecay * below[1] + from[low]};
        next[low] += drift * below[0] + change * below[1];
        next[high] += drift * above[0] + change * above[1];
        above = {driftDecay * (above[0] + from[high]), changeDecay * (above[1] + from[high])};
    }
    return next;
}

States predicted(const States& before, const Second& into) {
    return {drifted(before.strides, into, into.start * before.rest / strideCount),
            (1.0F - into.start) * before.rest + into.stop * gaitOf(before)};
}

/// The way back.
States retrodicted(const States& after, const Second& into) {
    return {drifted(after.strides, into, into.stop * after.rest),
            (1.0F - into.start) * after.rest + into.start * gaitOf(after) / strideCount};
}

Decision decisionOn(const States& probabilities) {
    const PerStride& strides = probabilities.strides;
    const auto top = static_cast<double>(std::ranges::max_element(strides) - strides.begin());
    double mass = 1e-30;
    double moment = 0.0;
    for (const float& probability : placesAround(top, strides)) {
        mass += probability;
        moment += probability * (static_cast<double>(&probability - strides.data()) - top);
    }
    const bool isGait = probabilities.rest < 0.5F;
    return {strideAt(top + moment / mass), isGait, isGait ? mass : probabilities.rest};
}

} // namespace

void StrideDecoder::add(const SecondsOdds& odds) {
    // The limits keep the products away from zero, and from the slow numbers near it.
    const auto probabilityOf = [&](SecondsOdds::Of what) {
        return 1.0F / (1.0F + std::exp(-std::clamp(odds.of.at(what), -12.0F, 4.0F)));
    };
    const float highest = std::max(0.0F, std::ranges::max(odds.strides));
    const auto likelihoodOf = [highest](float score) { return std::exp(std::max(score - highest, -20.0F)); };
    Second& second = m_open.emplace_back(Second{{{}, likelihoodOf(0.0F)},
                                                probabilityOf(SecondsOdds::Start),
                                                probabilityOf(SecondsOdds::Stop),
                                                probabilityOf(SecondsOdds::Change),
                                                probabilityOf(SecondsOdds::Jump)});
    std::ranges::transform(odds.strides, second.likelihood.strides.begin(), likelihoodOf);
    States unknown{{}, 0.5F};
    unknown.strides.fill(0.5F / strideCount);
    m_latest = second.belief = productOf(m_latest ? predicted(*m_latest, second) : unknown, second.likelihood);
}

std::vector<Decision> StrideDecoder::decide() const {
    std::vector<Decision> decisions(m_open.size());
    States future{{}, 1.0F};
    future.strides.fill(1.0F);
    for (std::size_t i = m_open.size(); i-- > 0;) {
        decisions[i] = decisionOn(productOf(m_open[i].belief, future));
        future = retrodicted(productOf(future, m_open[i].likelihood), m_open[i]);
    }
    return decisions;
}

void StrideDecoder::close(std::size_t count) {
    m_open.erase(m_open.begin(), m_open.begin() + static_cast<std::ptrdiff_t>(count));
}

} // namespace ecgait
