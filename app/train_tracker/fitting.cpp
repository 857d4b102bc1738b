#include "app/train_tracker/fitting.h"

#include "app/train_tracker/alterations.h"
#include "core/counting/tracker/stride_chain.h"

#include <numeric>

namespace ecgait::training {
namespace {

constexpr int updates = 4000;
constexpr std::size_t piecesPerUpdate = 12;
constexpr std::size_t pieceSeconds = 20;
constexpr double learningRate = 0.01;
constexpr double weightDecay = 0.03;
/// What a label rules out stays possible, as labels can be wrong and a gait can leave no trace.
constexpr float labelDoubt = 0.05F;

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

/// In sixteen partial sums, which compilers turn into vector code.
float dot(const PerStride& first, const PerStride& second) {
    std::array<float, 16> sums{};
    static_assert(strideCount % sums.size() == 0);
    for (std::size_t i = 0; i < strideCount; i += sums.size()) {
        for (std::size_t lane = 0; lane < sums.size(); ++lane) {
            sums[lane] += first[i + lane] * second[i + lane];
        }
    }
    return std::reduce(sums.begin(), sums.end());
}

void addGradient(const StrideModel& model, const StrideFrame& frame, const StrideModel::Activations& activations,
                 const PerStride& errors, StrideModel& gradient) {
    for (std::size_t unit = 0; unit < StrideModel::unitCount; ++unit) {
        StrideModel::Unit& slopes = gradient.units[unit];
        slopes[StrideModel::output] += dot(errors, activations[unit]);
        const float output = model.units[unit][StrideModel::output];
        PerStride passed{};
        std::ranges::transform(errors, activations[unit], passed.begin(), [output](float error, float activation) {
            return (activation > 0.0F ? output : 0.0F) * error;
        });
        for (std::size_t feature = 0; feature < strideFeatureCount; ++feature) {
            slopes[feature] += dot(passed, frame.perStride[feature]);
        }
        const float total = std::reduce(passed.begin(), passed.end());
        slopes[StrideModel::bias] += total;
        for (std::size_t feature = 0; feature < contextFeatureCount; ++feature) {
            slopes[StrideModel::firstContext + feature] += total * frame.context[feature];
        }
    }
}

/// The gradient is what the model believes, less what it would believe if it knew the labels.
void addPiece(const StrideModel& model, const Lesson& lesson, Dice& dice, StrideModel& gradient) {
    const std::size_t length = std::min(pieceSeconds, lesson.frames.size());
    const std::size_t first = dice.below(lesson.frames.size() - length + 1);
    std::vector<StrideModel::Activations> activations;
    activations.reserve(length);
    std::vector<StrideStates> free;
    std::vector<StrideStates> guided;
    for (std::size_t i = first; i < first + length; ++i) {
        free.push_back(
            StrideStates::likelihoods(model.score(activations.emplace_back(model.activate(lesson.frames[i])))));
        guided.push_back(free.back() * allowedBy(lesson.labels[i]));
    }
    free = smooth(StrideStates::unknown(), free);
    guided = smooth(StrideStates::unknown(), guided);
    for (std::size_t i = 0; i < length; ++i) {
        PerStride errors{};
        std::ranges::transform(free[i].strides, guided[i].strides, errors.begin(), [](float believed, float known) {
            return std::abs(believed - known) > 1e-9F ? believed - known : 0.0F;
        });
        if (dot(errors, errors) > 1e-7F) {
            addGradient(model, lesson.frames[first + i], activations[i], errors, gradient);
        }
    }
}

class Adam {
public:
    void step(StrideModel& model, const StrideModel& gradient, double rate) {
        ++m_steps;
        for (std::size_t unit = 0; unit < StrideModel::unitCount; ++unit) {
            for (std::size_t i = 0; i <= StrideModel::output; ++i) {
                const float slope = gradient.units[unit][i];
                const float mean = m_means.units[unit][i] = 0.9F * m_means.units[unit][i] + 0.1F * slope;
                const float square = m_squares.units[unit][i] =
                    0.99F * m_squares.units[unit][i] + 0.01F * slope * slope;
                float& weight = model.units[unit][i];
                const double move = mean / (std::sqrt(square / (1.0 - std::pow(0.99, m_steps))) + 1e-6);
                weight -= static_cast<float>(rate * (move + (i == StrideModel::bias ? 0.0 : weightDecay * weight)));
            }
        }
    }

private:
    StrideModel m_means;
    StrideModel m_squares;
    int m_steps = 0;
};

} // namespace

StrideModel fit(const std::vector<Lesson>& lessons, std::optional<std::size_t> leftOutFold) {
    Dice dice(lessons.size());
    StrideModel model;
    float sign = 1.0F;
    for (StrideModel::Unit& unit : model.units) {
        std::ranges::generate(unit, [&] { return static_cast<float>(0.12 * dice.normal()); });
        unit[StrideModel::output] = 0.1F * (sign = -sign);
    }
    Adam adam;
    for (int update = 0; update < updates; ++update) {
        StrideModel gradient;
        for (std::size_t pieces = 0; pieces < piecesPerUpdate;) {
            if (const Lesson& lesson = lessons[dice.below(lessons.size())]; lesson.fold != leftOutFold) {
                addPiece(model, lesson, dice, gradient);
                ++pieces;
            }
        }
        adam.step(model, gradient, learningRate * (1.0 - static_cast<double>(update) / updates));
    }
    return model;
}

} // namespace ecgait::training
