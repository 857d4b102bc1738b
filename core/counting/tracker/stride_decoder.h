#pragma once

#include "core/counting/tracker/confidence.h"
#include "core/counting/tracker/frame_spectra.h"
#include "core/counting/tracker/stride_chain.h"

namespace ecgait {

/// One second, as the network has scored it.
struct ScoredSecond {
    PerStride scores{};
    std::array<float, contextFeatureCount> context{};
    float artefactSize = 0.0F;
};

struct Decision {
    Hertz stride; ///< 0 at rest
    Evidence evidence{};
    bool isExtended = false; ///< gait only because the artefact of the gait beside it goes on

    [[nodiscard]] bool isGait() const { return stride > Hertz(0.0); }
};

/// Finds the cadence's path through the scores of one unbroken signal.
class StrideDecoder {
public:
    void add(const FrameSpectra& frame, const PerStride& scores);
    /// Decides on all open seconds, in the light of each other.
    [[nodiscard]] std::vector<Decision> decide() const;
    /// The oldest seconds are no longer open, and were decided like this.
    void close(std::span<const Decision> decisions);
    /// Takes the newest `count` seconds back.
    void withdraw(std::size_t count);

private:
    /// The chain, with the scores at some weight.
    struct Chain {
        float weight = 1.0F;
        StrideStates prior = StrideStates::unknown();
        std::vector<StrideStates> likelihoods;
    };

    std::vector<ScoredSecond> m_seconds; // the last closed ones, then the open ones
    std::vector<Decision> m_closed;
    // What the second chain still believes, with the scores hardly counting, rests on more than a few seconds.
    std::array<Chain, 2> m_chains{{{.weight = 1.0F}, {.weight = 0.25F}}};
};

} // namespace ecgait
