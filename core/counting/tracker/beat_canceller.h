#pragma once

#include "core/counting/tracker/beat_outline.h"
#include "core/counting/tracker/beat_shape.h"
#include "core/signal/history.h"

#include <optional>

namespace ecgait {

struct CancelledBeat {
    double sample = 0.0;
    std::int64_t first = 0;  ///< where it takes over from the beat before
    float similarity = 0.0F; ///< of its QRS complex to the others of its kind
    float size = 1.0F;       ///< against those
    float height = 0.0F;     ///< of the usual QRS complex
    bool isUsual = true;     ///< and not ectopic
    QrsRises rises{};
};

/// Takes the heart out of an ECG's slope at 200 Hz, which has no baseline to get in the way. It sorts the beats into
/// kinds, subtracts from each what its kind leads one to expect, and bridges the parts of the QRS complex that vary
/// more than the rest of the signal.
class BeatCanceller {
public:
    /// `slope` must reach `BeatWave::after` beyond the beats, unless it has ended. `residual` starts as a copy of it.
    [[nodiscard]] std::vector<CancelledBeat> cancel(std::span<const double> beats, const History<float>& slope,
                                                    History<float>& residual);

private:
    struct Kind {
        BeatShape shape;
        float share = 0.0F; ///< of the recent beats
    };
    struct Sorted {
        double sample = 0.0;
        std::int64_t first = 0;
        BeatWave wave;
        BeatConditions conditions;
        std::size_t kind = 0;
        float similarity = 0.0F;
        bool isMatched = false;
    };

    [[nodiscard]] std::size_t usualKind() const;
    [[nodiscard]] Sorted sort(double sample, const History<float>& slope);
    /// A beat is learnt when the next one shows where it ends.
    void learn(const Sorted& beat, std::int64_t end);
    [[nodiscard]] CancelledBeat subtract(const Sorted& beat, const History<float>& slope, History<float>& residual);

    std::array<Kind, 6> m_kinds;
    std::optional<Sorted> m_last;
    std::optional<float> m_recentInterval;
    float m_matchedShare = 0.0F;
    float m_usualSimilarity = 0.95F;
};

} // namespace ecgait
