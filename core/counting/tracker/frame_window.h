#pragma once

#include "core/counting/tracker/beat_echo.h"
#include "core/counting/tracker/heart_window.h"
#include "core/counting/tracker/interference.h"

namespace ecgait {

/// What is known so far of the pulses that a belt adds to its own ECG.
struct BeltPulses {
    Interference radio;
    Interference radioInBursts;
    BeatEcho echo;
    std::int64_t learntUntil = 0;

    /// From the whole seconds up to that sample.
    void learn(const GaitSignals& signals, std::int64_t until);
};

/// The signals of some seconds, at `gaitRate`, with less and less in them that is known not to be gait.
struct FrameWindow {
    /// In samples at `beatRate`.
    FrameWindow(const GaitSignals& signals, const BeltPulses& pulses, std::int64_t first, std::int64_t centre,
                std::int64_t last);

    /// The bursts less their usual size, and less what repeats with the beats or the belt's pulses.
    [[nodiscard]] std::vector<float> cleanBursts(const BeltPulses& pulses) const;
    /// In seconds from the centre, as far as there is signal.
    [[nodiscard]] std::span<const float> part(const std::vector<float>& signal, double from, double to) const;

    HeartWindow heart;
    std::optional<HeartWindow> echo; ///< the beats of some seconds ago, which stand for their echoes
    std::vector<float> whole;
    std::vector<float> residual;
    std::vector<float> withoutRadio;
    std::vector<float> clean;
    std::vector<float> finelyClean; ///< the same at twice the rate
    std::vector<float> bursts;
    std::span<const float> fineBursts; ///< at `beatRate`
    float sizeWithEcho = 0.0F;
    float burstSize = 0.0F;
    float unevenness = 1.0F;
    std::int64_t centreIndex = 0;
    std::int64_t firstSample = 0; ///< these two at `beatRate`
    std::int64_t samples = 0;
};

} // namespace ecgait
