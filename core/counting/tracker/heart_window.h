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
    enum class Pulses : std::uint8_t { All, Ectopic, BySize };
    [[nodiscard]] std::vector<float> pulses(Pulses which) const;

    float bpm = 0.0F; ///< from the median interval
    float meanBpm = 0.0F;
    float irregularity = 1.0F; ///< of the R-R intervals, as a share of the usual one
    float similarity = 0.0F;
    float height = 0.0F;
    float ectopicShare = 0.0F;

private:
    /// Calls `visit` with each beat, the part of the window that is its own, and that part's place in a `BeatWave`.
    template <typename Value, typename Visit> void forEachBeat(std::span<Value> signal, Visit visit) const;
    [[nodiscard]] float taperAt(const CancelledBeat& beat) const;

    std::span<const CancelledBeat> m_beats;
    std::int64_t m_first;
    std::int64_t m_last;
};

} // namespace ecgait
