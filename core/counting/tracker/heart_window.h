#pragma once

#include "core/counting/tracker/gait_signals.h"

namespace ecgait {

/// The beats within one window of a signal.
class HeartWindow {
public:
    /// In samples at `beatRate`.
    HeartWindow(const GaitSignals& signals, std::int64_t first, std::int64_t last);

    /// Takes out of the window's `signal` the one waveform that repeats with the beats. That is what a changing T wave
    /// leaves behind, and also a gait in step with the heart.
    void removeLockedWave(std::span<float> signal) const;
    /// The size of `signal` in the largest part of the heart's cycle, over that in the smallest.
    [[nodiscard]] float unevenness(std::span<const float> signal) const;

    /// Tapered pulses at the beats, at a quarter of `beatRate`.
    enum class Pulses : std::uint8_t { All, Ectopic, BySize, ByInterval };
    [[nodiscard]] std::vector<float> pulses(Pulses which) const;

    /// From the first half of the window to the second, as a logarithm.
    [[nodiscard]] float speedingUp() const;
    /// The longest time without a beat that reaches into these samples, and the likeness of the beats in them.
    struct Part {
        float gap;
        float similarity;
    };
    [[nodiscard]] Part partBetween(std::int64_t first, std::int64_t last) const;
    /// How much a beat differs from the two beside it: in size, and in its interval as a share of the usual one.
    [[nodiscard]] float jitterOf(Pulses which) const;

    float bpm = 0.0F; ///< from the median interval
    float meanBpm = 0.0F;
    float irregularity = 1.0F; ///< of the R-R intervals, as a share of the usual one
    float similarity = 0.0F;
    float height = 0.0F;
    float ectopicShare = 0.0F;

private:
    /// Calls `visit` with each beat, the part of the window that is its own, and that part's place in a `BeatWave`.
    template <typename Value, typename Visit> void forEachBeat(std::span<Value> signal, Visit visit) const;
    [[nodiscard]] float taperAt(const CancelledBeat& beat) const {
        return m_tapers[static_cast<std::size_t>(&beat - m_beats.data())];
    }
    /// Each beat's size or interval, less their trend and without the wild ones.
    [[nodiscard]] std::vector<float> deviations(Pulses which) const;

    std::span<const CancelledBeat> m_beats;
    std::vector<float> m_tapers;
    std::int64_t m_first;
    std::int64_t m_last;
};

} // namespace ecgait
