#pragma once

#include "core/counting/heart/qrs_evidence.h"
#include "core/signal/history.h"
#include "core/signal/units.h"

#include <boost/circular_buffer.hpp>

#include <array>

namespace ecgait {

constexpr Hertz beatRate{200.0};

/// Finds what might be QRS complexes in an ECG at `beatRate`.
///
/// It adds up the energy in three bands, each weighted by how clean it has lately been. Wide ventricular beats show
/// in the low band; a runner's impacts spoil that one, and muscles the high one.
class QrsCandidateFinder {
public:
    QrsCandidateFinder();

    /// Looks at `ecg` up to sample `until` or, if the signal has not `ended`, a little less.
    [[nodiscard]] std::vector<QrsMeasures> advance(const History<float>& ecg, std::int64_t until, bool ended);
    [[nodiscard]] std::int64_t searchedUntil() const { return m_searched; }

private:
    struct Band {
        std::vector<double> taps;
        History<float> wave;
        History<float> squares;
        History<float> energy;
        float weight = 0.0F;
        boost::circular_buffer<float> beatEnergies{60}; ///< as judged at each of the last calls
        std::array<float, 33> usualShape{};             ///< of the wave around an R peak
    };

    void filter(const History<float>& ecg, std::int64_t until, bool ended);
    void weighBands(std::int64_t from, std::int64_t to);
    [[nodiscard]] double inflation() const;
    void compareShape(QrsMeasures& peak) const;
    void learnShape(std::int64_t peak);
    [[nodiscard]] std::vector<float> combinedEnvelope(std::int64_t from, std::int64_t to) const;
    [[nodiscard]] float waveAt(std::int64_t sample) const;
    [[nodiscard]] double locateR(std::int64_t near, bool likelyBeat);

    std::array<Band, 3> m_bands;
    std::vector<double> m_smoothing;
    std::int64_t m_searched = 0;
    float m_shapesLearned = 0.0F;
    double m_upwardness = 0.0; // whether R peaks have pointed up or down
};

} // namespace ecgait
