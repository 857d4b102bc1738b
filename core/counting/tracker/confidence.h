#pragma once

#include <array>

namespace ecgait {

/// What speaks for or against the decision on one second; `StrideDecoder` gathers it.
using Evidence = std::array<float, 11>;

/// A logistic regression from the evidence to the probability that a decision is right. The chain's own probabilities
/// are far too sure, so this is fitted to the errors that the tracker makes on devices left out of its training.
struct ConfidenceModel {
    Evidence atRest{};
    Evidence inGait{};

    [[nodiscard]] double confidence(bool isGait, const Evidence& evidence) const;
};

} // namespace ecgait
