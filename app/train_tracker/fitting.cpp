#include "app/train_tracker/fitting.h"

#include "app/train_tracker/dice.h"
#include "core/counting/tracker/stride_chain.h"
#include "core/signal/wide_vectors.h"

#include <bit>
#include <numeric>

namespace ecgait::training {
namespace {

constexpr std::size_t secondsPerUpdate = 192;
constexpr std::size_t shortestPiece = 8;
constexpr std::size_t pieceSeconds = 48;
constexpr double learningRate = 0.008;
constexpr double weightDecay = 0.05;
/// What a label rules out stays possible, as labels can be wrong.
constexpr float labelDoubt = 0.02F;
/// The odds that a gait leaves no trace beside a clear heart.
constexpr double traceless = 0.003;
/// Beside a clear heart, gait is given this lead while learning, so that rest must win by a margin. Without it, a faint
/// leftover of an unfamiliar heart adds up to a gait over a minute.
constexpr float restMargin = 0.14F;

using Weights = std::array<float, sizeof(StrideNetwork) / sizeof(float)>;

StrideStates allowedBy(const Label& label) {
    static const PerStride cadences = [] {
        PerStride all{};
        std::ranges::generate(
            all, [index = 0.0]() mutable { return static_cast<float>(stepsPerMinute(strideAt(index++))); });
        return all;
    }();
    StrideStates allowed{{}, label.mayRest ? 1.0F : labelDoubt};
    std::ranges::transform(cadences, allowed.strides.begin(), [&](float cadence) {
        return cadence >= label.slowest && cadence <= label.fastest ? 1.0F : labelDoubt;
    });
    return allowed;
}

/// The probability that the labels show in the signal, and are not those of a gait without a trace. Such a gait would
/// otherwise teach the network to guess from the heart's rate.
float visibleShare(std::span<const StrideStates> likelihoods, std::span<const StrideStates> allowed) {
    const auto logProbability = [&](const auto& allowedAt) {
        StrideStates belief = StrideStates::unknown();
        double sum = 0.0;
        for (std::size_t i = 0; i < likelihoods.size(); ++i) {
            const StrideStates& mask = allowedAt(i);
            StrideStates both{{}, likelihoods[i].rest * mask.rest};
            std::ranges::transform(likelihoods[i].strides, mask.strides, both.strides.begin(), std::multiplies());
            sum += std::log(std::transform_reduce(both.strides.begin(), both.strides.end(), belief.strides.begin(),
                                                  both.rest * belief.rest));
            belief = predict(belief * both);
        }
        return sum;
    };
    if (std::ranges::all_of(allowed, [](const StrideStates& states) { return states.rest == 1.0F; })) {
        return 1.0F;
    }
    const StrideStates rest{{}, 1.0F};
    const double odds = logProbability([&](std::size_t) -> auto& { return rest; }) -
                        logProbability([&](std::size_t i) -> auto& { return allowed[i]; });
    return static_cast<float>(1.0 / (1.0 + traceless * std::exp(odds)));
}

template <std::size_t width>
void addTo(std::array<float, width>& sums, float factor, const std::array<float, width> values) {
    for (std::size_t i = 0; i < width; ++i) {
        sums[i] += factor * values[i];
    }
}

ECGAIT_WIDE_VECTORS void addGradient(const StrideNetwork& network, const StrideFeatures& features,
                                     const StrideNetwork::Activations& activations, const PerStride& errors,
                                     StrideNetwork& gradient) {
    std::array<StrideNetwork::FirstLayer, StrideNetwork::secondWidth> toFirst{};
    for (std::size_t from = 0; from < StrideNetwork::firstWidth; ++from) {
        for (std::size_t unit = 0; unit < StrideNetwork::secondWidth; ++unit) {
            toFirst[unit][from] = network.fromFirst[from][unit];
        }
    }
    StrideNetwork::FirstLayer total{};
    for (std::size_t i = 0; i < strideCount; ++i) {
        if (errors[i] == 0.0F) {
            continue;
        }
        StrideNetwork::SecondLayer second{};
        StrideNetwork::FirstLayer first{};
        for (std::size_t unit = 0; unit < second.size(); ++unit) {
            gradient.fromSecond[unit][0] += errors[i] * activations.second[unit][i];
            second[unit] =
                static_cast<float>(activations.second[unit][i] > 0.0F) * errors[i] * network.fromSecond[unit][0];
            addTo(first, second[unit], toFirst[unit]);
        }
        addTo(gradient.secondBias, 1.0F, second);
        for (std::size_t unit = 0; unit < first.size(); ++unit) {
            addTo(gradient.fromFirst[unit], activations.first[unit][i], second);
            first[unit] *= static_cast<float>(activations.first[unit][i] > 0.0F);
        }
        for (std::size_t feature = 0; feature < strideFeatureCount; ++feature) {
            addTo(gradient.fromStride[feature], features.perStride[feature][i], first);
        }
        addTo(total, 1.0F, first);
    }
    addTo(gradient.firstBias, 1.0F, total);
    for (std::size_t feature = 0; feature < contextFeatureCount; ++feature) {
        addTo(gradient.fromContext[feature], features.context[feature], total);
    }
}

struct PieceResult {
    std::size_t seconds = 0;
    float error = 0.0F; ///< the mean over them, from 0 to 2
};

class Learner {
public:
    /// The gradient is what the network believes, less what it would believe if it knew the labels.
    PieceResult addPiece(const StrideNetwork& network, const Lesson& lesson, float weight, Dice& dice,
                         StrideNetwork& gradient) {
        const std::size_t length = std::min(
            static_cast<std::size_t>(dice.factorBetween(shortestPiece, pieceSeconds + 0.9)), lesson.frames.size());
        const std::size_t first = dice.below(lesson.frames.size() - length + 1);
        std::vector<StrideStates> free;
        std::vector<StrideStates> allowed;
        std::vector<StrideStates> guided;
        for (std::size_t i = 0; i < length; ++i) {
            lesson.frames[first + i].unpack(m_features[i]);
            network.activate(m_features[i], m_activations[i]);
            PerStride scores = m_activations[i].scores;
            for (float& score : scores) {
                score += restMargin * m_features[i].clearness();
            }
            free.push_back(StrideStates::likelihoods(scores));
            guided.push_back(free.back() * allowed.emplace_back(allowedBy(lesson.labels[first + i])));
        }
        const float visible = m_features[length / 2].clearness() > 0.5F ? visibleShare(free, allowed) : 1.0F;
        free = smooth(StrideStates::unknown(), free);
        guided = smooth(StrideStates::unknown(), guided);
        PieceResult result{length};
        for (std::size_t i = 0; i < length; ++i) {
            PerStride errors{};
            std::ranges::transform(free[i].strides, guided[i].strides, errors.begin(),
                                   [&](float believed, float known) { return weight * (believed - visible * known); });
            result.error += meanSize(errors) * strideCount / weight / static_cast<float>(length);
            thinOut(errors);
            addGradient(network, m_features[i], m_activations[i], errors, gradient);
        }
        return result;
    }

private:
    /// Rounds small errors to 0 or to one larger step, without bias. Passing them all back takes five times as long.
    void thinOut(PerStride& errors) {
        constexpr float step = 0.03F;
        for (float& error : errors) {
            if (std::abs(error) < step) {
                m_carried += std::abs(error);
                error = m_carried >= step ? std::copysign(step, error) : 0.0F;
                m_carried -= std::abs(error);
            }
        }
    }

    float m_carried = 0.0F;
    std::vector<StrideFeatures> m_features{pieceSeconds};
    std::vector<StrideNetwork::Activations> m_activations{pieceSeconds};
};

class Adam {
public:
    void step(Weights& weights, const Weights& gradient, double rate) {
        const double correction = 1.0 - std::pow(0.99, ++m_steps);
        for (std::size_t i = 0; i < weights.size(); ++i) {
            m_means[i] = 0.9F * m_means[i] + 0.1F * gradient[i] + 1e-20F; // away from the slow numbers near zero
            m_squares[i] = 0.99F * m_squares[i] + 0.01F * gradient[i] * gradient[i] + 1e-20F;
            const double move = m_means[i] / (std::sqrt(m_squares[i] / correction) + 1e-6);
            weights[i] -= static_cast<float>(rate * (move + weightDecay * weights[i]));
        }
    }

private:
    Weights m_means{};
    Weights m_squares{};
    int m_steps = 0;
};

} // namespace

StrideNetwork fit(const std::vector<Lesson>& lessons, std::optional<std::size_t> leftOutFold, int updates,
                  std::size_t seed) {
    Dice dice(seed);
    Weights weights{};
    std::ranges::generate(weights, [&] { return static_cast<float>(0.1 * dice.normal()); });
    Learner learner;
    std::vector<float> recentErrors(lessons.size(), 1.0F);
    Adam adam;
    for (int update = 0; update < updates; ++update) {
        const auto network = std::bit_cast<StrideNetwork>(weights);
        StrideNetwork gradient;
        for (std::size_t seconds = 0; seconds < secondsPerUpdate;) {
            // Lessons that are known already come up less often, and count the more for it.
            const std::size_t number = dice.below(lessons.size());
            const float chance = std::clamp(recentErrors[number] / 0.15F, 0.12F, 1.0F);
            if ((!leftOutFold || !lessons[number].folds[*leftOutFold]) && dice.chance(chance)) {
                const PieceResult piece =
                    learner.addPiece(network, lessons[number], std::pow(chance, -0.75F), dice, gradient);
                recentErrors[number] = std::max(piece.error, 0.5F * recentErrors[number]);
                seconds += piece.seconds;
            }
        }
        const double progress = static_cast<double>(update) / updates;
        adam.step(weights, std::bit_cast<Weights>(gradient), learningRate * std::min(50.0 * progress, 1.0 - progress));
    }
    return std::bit_cast<StrideNetwork>(weights);
}

} // namespace ecgait::training
