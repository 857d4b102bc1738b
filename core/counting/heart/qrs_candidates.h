#pragma once

#include "core/counting/heart/qrs_bands.h"

namespace ecgait {

/// A peak of the envelope, which might be a QRS complex.
struct QrsPeak {
    double sample = 0.0; ///< of its R peak, between samples
    // Heights of the envelope.
    float height = 0.0F;
    float surroundings = 0.0F; ///< its floor nearby, which a burst of noise lifts long before `noiseLevel`
    float beatLevel = 0.0F;
    float noiseLevel = 0.0F;
};

/// Finds the peaks of an envelope that adds up the bands' energies, each weighted by how clean it has lately been.
class QrsCandidateFinder {
public:
    /// How much signal there is after a peak, unless it has ended.
    static constexpr std::int64_t lookAhead = 110;

    [[nodiscard]] std::vector<QrsPeak> advance(const QrsBands& bands, bool ended);
    [[nodiscard]] std::int64_t searchedUntil() const { return m_searched; }

private:
    [[nodiscard]] double locateR(const History<float>& wave, std::int64_t near, bool likelyBeat);

    std::int64_t m_searched = 0;
    double m_upwardness = 0.0; // whether R peaks have pointed up or down
};

} // namespace ecgait
