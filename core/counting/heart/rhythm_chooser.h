#pragma once

#include <boost/circular_buffer.hpp>

#include <optional>
#include <vector>

namespace ecgait {

struct QrsCandidate {
    double sample = 0.0;
    double evidence = 0.0; ///< the logarithm of the odds that it is a beat
};

/// Chooses the sequence of candidates with the most evidence and the fewest surprises in its rhythm.
///
/// The cost of a surprise is capped: a clear beat counts however early it comes, and a doubtful one only where the
/// rhythm wants one.
class RhythmChooser {
public:
    void add(const QrsCandidate& candidate);
    /// Decides on the candidates before sample `until`, in the light of all up to `now`. Returns the new beats.
    [[nodiscard]] std::vector<QrsCandidate> decide(double until, double now);

private:
    void learnInterval(const QrsCandidate& candidate);
    [[nodiscard]] bool followsClear(const QrsCandidate& candidate) const;
    [[nodiscard]] bool hasBeatHalfway(const QrsCandidate& first, const QrsCandidate& second) const;

    std::vector<QrsCandidate> m_open;
    boost::circular_buffer<QrsCandidate> m_latest{24};
    QrsCandidate m_lastBeat{.sample = -1e9}; // at first, long ago
    std::optional<QrsCandidate> m_lastClear;
    std::optional<QrsCandidate> m_clearBefore;
    double m_lastSure = -1e9;
    boost::circular_buffer<float> m_intervals{21};
};

} // namespace ecgait
