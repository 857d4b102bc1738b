#pragma once

#include "core/counting/heart/qrs_bands.h"

namespace ecgait {

/// Marks all beats of one shape at the same place. A broad or notched beat has several peaks of nearly one height,
/// and the highest is now this one and now that.
class BeatAligner {
public:
    /// It moves no beat by more samples.
    static constexpr std::int64_t reach = 22;

    /// Where the beat that was found near `sample` is to be marked.
    [[nodiscard]] double place(const History<float>& wave, double sample);

private:
    struct Kind {
        std::array<float, 48> wave{}; ///< with the marked peak in the middle
        float share = 0.0F;           ///< of the recent beats
    };

    struct Match {
        double mark = 0.0;
        float correlation = 0.0F;
    };

    static void moveToMainPeak(Kind& kind);
    [[nodiscard]] static Match match(const Kind& kind, const History<float>& wave, std::int64_t near);
    static void learn(Kind& kind, const History<float>& wave, double sample, float rate);

    std::array<Kind, 5> m_kinds; // the commonest first
};

} // namespace ecgait
