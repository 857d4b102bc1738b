#pragma once

#include "core/signal/history.h"

#include <array>
#include <optional>

namespace ecgait {

struct CancelledBeat {
    double sample = 0.0;
    float likeness = 0.0F; ///< the correlation of its QRS complex with the usual one
    float height = 0.0F;   ///< of the usual one
    bool isEctopic = false;
};

/// Takes the heart out of an ECG's slope at 200 Hz, which has no baseline to get in the way: it subtracts the usual
/// beat, and bridges each QRS complex, where the slightest change would leave more than the gait does.
class BeatCanceller {
public:
    /// In samples around an R peak.
    static constexpr std::int64_t before = 50;
    static constexpr std::int64_t after = 110;
    static constexpr std::int64_t bridged = 10;

    /// `slope` must reach `after` beyond the beats, unless it has ended. `rest` starts as a copy of it.
    [[nodiscard]] std::vector<CancelledBeat> cancel(std::span<const double> beats, const History<float>& slope,
                                                    History<float>& rest);

private:
    using Wave = std::array<float, before + after>;

    /// A running mean that one wild beat cannot move far.
    struct Shape {
        Wave wave{};
        Wave spread{};
        float beats = 0.0F;

        void learn(const Wave& beat, float memory);
        [[nodiscard]] float likeness(const Wave& beat) const;
        [[nodiscard]] float height() const;
    };

    [[nodiscard]] static Wave waveAround(double beat, const History<float>& slope);
    void subtract(const Wave& wave, double beat, History<float>& rest) const;

    Shape m_usual;
    Shape m_ectopic; // regular ventricular beats would otherwise leave a rhythm behind
    std::optional<double> m_lastBeat;
};

} // namespace ecgait
