#include "core/counting/tracker/stride_network.h"

#include "core/signal/error.h"
#include "core/signal/wide_vectors.h"

#include <cstring>

namespace ecgait {
namespace {

constexpr std::size_t unitsAtOnce = 4;

/// Rectified. `bias` takes the place of the layer's own.
ECGAIT_WIDE_VECTORS void applyToEachStride(const Dense& layer, std::span<const PerStride* const> inputs,
                                           std::span<const float> bias, std::span<PerStride> outputs) {
    static_assert(strideCount % (2 * std::size_t{laneCount}) == 0);
    const std::size_t width = outputs.size();
    for (std::size_t place = 0; place < strideCount; place += 2 * std::size_t{laneCount}) {
        for (std::size_t first = 0; first < width; first += unitsAtOnce) {
            std::array<Lanes, 2 * unitsAtOnce> sums{};
            const float* weights = &layer.weights[first];
            for (std::size_t from = 0; from < inputs.size(); ++from) {
                Lanes low;
                Lanes high;
                std::memcpy(&low, &(*inputs[from])[place], sizeof low);
                std::memcpy(&high, &(*inputs[from])[place + laneCount], sizeof high);
#pragma GCC unroll 4
                for (std::size_t unit = 0; unit < unitsAtOnce; ++unit) {
                    sums[2 * unit] += weights[from * width + unit] * low;
                    sums[2 * unit + 1] += weights[from * width + unit] * high;
                }
            }
#pragma GCC unroll 8
            for (std::size_t i = 0; i < sums.size(); ++i) {
                Lanes activation = sums[i] + bias[first + i / 2];
                activation = activation > 0.0F ? activation : Lanes{};
                std::memcpy(&outputs[first + i / 2][place + i % 2 * laneCount], &activation, sizeof activation);
            }
        }
    }
}

ECGAIT_WIDE_VECTORS float highestOf(const PerStride& values) {
    Lanes highest{}; // they are rectified
    for (std::size_t first = 0; first < strideCount; first += laneCount) {
        Lanes next;
        std::memcpy(&next, &values[first], sizeof next);
        highest = next > highest ? next : highest;
    }
    float top = 0.0F;
    for (unsigned lane = 0; lane < laneCount; ++lane) {
        top = std::max(top, highest[lane]);
    }
    return top;
}

float logistic(float value) { return 1.0F / (1.0F + std::exp(-value)); }

} // namespace

StrideNetwork::StrideNetwork(const TensorFile& file, const std::string& prefix, std::size_t strideFeatures,
                             std::size_t contextFeatures)
    : m_first(file, prefix + "first", strideFeatures),
      m_firstContext(file, prefix + "first_context", contextFeatures, m_first.width()),
      m_meanShares(file.tensor(prefix + "mean_shares", {TensorFile::anySize}).values),
      m_summary(file, prefix + "summary", contextFeatures + m_first.width() + m_meanShares.size()),
      m_gatesFromInput(file, prefix + "gates_from_input", m_summary.width(), 3 * m_summary.width()),
      m_gatesFromState(file, prefix + "gates_from_state", m_summary.width(), 3 * m_summary.width()),
      m_situation(file, prefix + "situation", 2 * m_summary.width()),
      m_second(file, prefix + "second", m_first.width() + m_meanShares.size()),
      m_secondContext(file, prefix + "second_context", m_situation.width(), m_second.width()),
      m_score(file, prefix + "score", m_second.width(), 1),
      m_odds(file, prefix + "odds", m_situation.width(), SecondsOdds::Count + 1) {
    if (m_first.width() % unitsAtOnce != 0 || m_second.width() % unitsAtOnce != 0 ||
        m_meanShares.size() > m_first.width() ||
        std::ranges::any_of(m_meanShares, [](float share) { return share <= 0.0F || share > 1.0F; })) {
        throw Error("the model's layers have widths or means that the tracker cannot run");
    }
}

void StrideNetwork::remember(std::span<const float> summary, std::vector<float>& recurrent) const {
    const std::size_t width = summary.size();
    recurrent.resize(width);
    const std::vector<float> input = m_gatesFromInput(summary);
    const std::vector<float> state = m_gatesFromState(recurrent);
    for (std::size_t i = 0; i < width; ++i) {
        const float reset = logistic(input[i] + state[i]);
        const float kept = logistic(input[width + i] + state[width + i]);
        const float fresh = 2.0F * logistic(2.0F * (input[2 * width + i] + reset * state[2 * width + i])) - 1.0F;
        recurrent[i] = fresh + kept * (recurrent[i] - fresh);
    }
}

SecondsOdds StrideNetwork::judge(std::span<const PerStride* const> features, std::span<const float> context,
                                 State& state) const {
    std::vector<PerStride> first(m_first.width());
    applyToEachStride(m_first, features, m_firstContext(context), first);
    state.means.resize(m_meanShares.size());
    for (std::size_t unit = 0; unit < m_meanShares.size(); ++unit) {
        // The floor keeps a mean of zeros away from the slow numbers near zero.
        std::ranges::transform(
            state.means[unit], first[unit], state.means[unit].begin(),
            [share = m_meanShares[unit]](float mean, float value) { return mean + share * (value + 1e-9F - mean); });
    }
    std::vector<const PerStride*> units;
    std::vector<float> seen(context.begin(), context.end());
    for (const std::vector<PerStride>* group : {&first, &state.means}) {
        for (const PerStride& unit : *group) {
            units.push_back(&unit);
            seen.push_back(highestOf(unit));
        }
    }
    std::vector<float> summary = rectified(m_summary(seen));
    remember(summary, state.recurrent);
    summary.insert(summary.end(), state.recurrent.begin(), state.recurrent.end());
    const std::vector<float> situation = rectified(m_situation(summary));

    std::vector<PerStride> second(m_second.width());
    applyToEachStride(m_second, units, m_secondContext(situation), second);
    const std::vector<float> odds = m_odds(situation);
    SecondsOdds judged;
    std::copy_n(odds.begin(), judged.of.size(), judged.of.begin());
    judged.strides.fill(odds.back());
    for (std::size_t unit = 0; unit < second.size(); ++unit) {
        std::ranges::transform(
            judged.strides, second[unit], judged.strides.begin(),
            [weight = m_score.weights[unit]](float sum, float value) { return sum + weight * value; });
    }
    return judged;
}

} // namespace ecgait
