#pragma once

#include "core/counting/heart/qrs_candidates.h"

#include <boost/circular_buffer.hpp>

#include <optional>

namespace ecgait {

/// Chooses the sequence of candidates with the most evidence and the fewest surprises in its rhythm.
///
/// The cost of a surprise is capped: a clear beat counts however early it comes, and a doubtful one only where the
/// rhythm wants one.
class RhythmChooser {
public:
    void add(const QrsCandidate& candidate);
    /// Decides on the candidates before sample `until`, in the light of all up to `now`. Returns the new beats.
    [[nodiscard]] std::vector<double> decide(double until, double now);

private:
    [[nodiscard]] bool hasBeatHalfway(const QrsCandidate& first, const QrsCandidate& second) const;

    std::vector<QrsCandidate> m_open;
    std::optional<QrsCandidate> m_lastBeat;
    std::optional<QrsCandidate> m_lastClear;
    boost::circular_buffer<float> m_intervals{31};
};

} // namespace ecgait
