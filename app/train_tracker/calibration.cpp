#include "app/train_tracker/calibration.h"

#include "app/train_tracker/alterations.h"
#include "app/train_tracker/lessons.h"
#include "core/counting/tracker/stride_decoder.h"
#include "core/signal/linear_system.h"

#include <map>
#include <numeric>

namespace ecgait::training {
namespace {

constexpr std::size_t evidenceCount = std::tuple_size_v<Evidence>;
constexpr double ridge = 1e-4;

std::vector<Outcome> outcomesOf(const Example& example, const Clip& clip, const StrideEnsemble& network) {
    StrideDecoder decoder;
    std::vector<bool> heartIsClear;
    forEachFrame(clip.ecg, [&](const FrameSpectra& frame) {
        decoder.add(frame, network.score(featuresOf(frame)));
        heartIsClear.push_back(frame.heartIsClear);
    });
    std::vector<Outcome> outcomes;
    for (std::size_t second = 0; const Decision& decision : decoder.decide()) {
        const bool isGait = decision.isGait();
        const std::optional<bool> isRight = fits(stepsPerMinute(decision.stride), clip.labels[second]);
        if (isRight && (isGait || heartIsClear[second])) {
            outcomes.push_back({&example, isGait, *isRight, decision.evidence});
        }
        ++second;
    }
    return outcomes;
}

/// By Newton's method. A device counts by the root of its seconds.
Evidence regress(const std::vector<Outcome>& outcomes) {
    std::map<std::string, double> seconds;
    for (const Outcome& outcome : outcomes) {
        seconds[outcome.example->device] += 1.0;
    }
    double total = 0.0;
    for (const auto& [device, count] : seconds) {
        total += std::sqrt(count);
    }
    std::array<double, evidenceCount> weights{};
    for (int round = 0; round < 12; ++round) {
        std::array<std::array<double, evidenceCount>, evidenceCount> curvature{};
        std::array<double, evidenceCount> slope{};
        for (const Outcome& outcome : outcomes) {
            const Evidence& evidence = outcome.evidence;
            const double share = 1.0 / std::sqrt(seconds[outcome.example->device]) / total;
            const double believed =
                1.0 / (1.0 + std::exp(-std::inner_product(evidence.begin(), evidence.end(), weights.begin(), 0.0)));
            for (std::size_t row = 0; row < evidenceCount; ++row) {
                slope[row] += share * (believed - (outcome.isRight ? 1.0 : 0.0)) * evidence[row];
                for (std::size_t column = 0; column < evidenceCount; ++column) {
                    curvature[row][column] += share * believed * (1.0 - believed) * evidence[row] * evidence[column];
                }
            }
        }
        for (std::size_t row = 0; row < evidenceCount; ++row) {
            slope[row] += ridge * weights[row];
            curvature[row][row] += ridge;
        }
        std::ranges::transform(weights, solved(curvature, slope), weights.begin(), std::minus());
    }
    Evidence result{};
    std::ranges::transform(weights, result.begin(), [](double weight) { return static_cast<float>(weight); });
    return result;
}

} // namespace

std::optional<bool> fits(double cadence, const Label& label) {
    if (!label.isRest() && !label.isGait()) {
        return std::nullopt;
    }
    return cadence >= 0.96 * label.slowest && cadence <= 1.04 * label.fastest;
}

std::vector<Outcome> outcomesOnOtherDevices(const std::vector<Example>& corpus,
                                            std::span<const StrideEnsemble> networks, WorkerPool& pool) {
    std::vector<std::vector<Outcome>> parts(corpus.size());
    pool.forEach(corpus.size(), [&](std::size_t i) {
        const Example& example = corpus[i];
        parts[i] = outcomesOf(example, example.clip, networks[example.deviceFold]);
        // The recordings have no slow walks, whose evidence is weaker than that of brisk ones.
        if (std::ranges::any_of(example.clip.labels, &Label::isGait)) {
            std::ranges::copy(outcomesOf(example, spedUp(example.clip, 0.73), networks[example.deviceFold]),
                              std::back_inserter(parts[i]));
        }
    });
    std::vector<Outcome> outcomes;
    for (const std::vector<Outcome>& part : parts) {
        outcomes.insert(outcomes.end(), part.begin(), part.end());
    }
    return outcomes;
}

ConfidenceModel fitConfidence(std::span<const Outcome> outcomes, std::optional<std::size_t> leftOutFold) {
    const auto fitFor = [&](bool isGait) {
        std::vector<Outcome> chosen;
        std::ranges::copy_if(outcomes, std::back_inserter(chosen), [&](const Outcome& outcome) {
            return outcome.isGait == isGait && outcome.example->personFold != leftOutFold &&
                   outcome.example->deviceFold != leftOutFold;
        });
        return regress(chosen);
    };
    return {fitFor(false), fitFor(true)};
}

} // namespace ecgait::training
