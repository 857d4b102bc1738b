#pragma once

#include "core/counting/heart/beat_detector.h"
#include "core/counting/tracker/beat_canceller.h"

#include <deque>

namespace ecgait {

constexpr Hertz gaitRate{50.0};

/// Turns one unbroken ECG at `beatRate` into the signals at `gaitRate` in which gait may show.
class GaitSignals {
public:
    GaitSignals();

    /// Both return the new beats.
    std::vector<CancelledBeat> push(std::span<const float> ecg);
    std::vector<CancelledBeat> finish();
    void keepFrom(std::int64_t sample);

    /// The ECG's slope without the heart.
    [[nodiscard]] const History<float>& rest() const { return m_rest; }
    /// Its slope as it is. Where the artefact drowns the heart, the "beats" are steps and must stay.
    [[nodiscard]] const History<float>& whole() const { return m_whole; }
    /// The size of the rest above 20 Hz, where muscles and impacts show.
    [[nodiscard]] const History<float>& bursts() const { return m_bursts; }
    /// Their `sample` counts at `beatRate`.
    [[nodiscard]] const std::deque<CancelledBeat>& beats() const { return m_beats; }

private:
    std::vector<CancelledBeat> advance(std::span<const double> beats, bool ended);
    void thinOut(std::int64_t until);

    std::vector<double> m_humFilter;
    std::vector<double> m_thinningFilter;
    BeatDetector m_detector;
    BeatCanceller m_canceller;
    std::optional<float> m_lastValue;
    History<float> m_rawSlope; // these at `beatRate`
    History<float> m_slope;
    History<float> m_slopeLeft;
    History<float> m_smoothSlope;
    History<float> m_smoothLeft;
    float m_usualBurst = 0.0F;
    History<float> m_rest;
    History<float> m_whole;
    History<float> m_bursts;
    std::deque<CancelledBeat> m_beats;
};

} // namespace ecgait
