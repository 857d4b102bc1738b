#pragma once

#include "app/train_tracker/corpus.h"
#include "core/counting/tracker/stride_model.h"

namespace ecgait::training {

/// One second of a recording, as a network that had never seen its device decided on it.
struct Outcome {
    const Example* example = nullptr;
    bool isGait = false;
    bool isRight = false;
    Evidence evidence{};
};

/// Whether a cadence, 0 at rest, fits a label; none if the label says nothing.
[[nodiscard]] std::optional<bool> fits(double cadence, const Label& label);

/// `networks` has one for each fold.
[[nodiscard]] std::vector<Outcome> outcomesOnOtherDevices(const std::vector<Example>& corpus,
                                                          std::span<const StrideEnsemble> networks, WorkerPool& pool);

[[nodiscard]] ConfidenceModel fitConfidence(std::span<const Outcome> outcomes, std::optional<std::size_t> leftOutFold);

} // namespace ecgait::training
