#pragma once

#include "core/counting/heart/beat_detector.h"
#include "core/counting/tracker/beat_canceller.h"

namespace ecgait {

/// Turns one unbroken ECG at `beatRate` into the signals in which gait may show. They keep that rate, and hold nothing
/// above 20 Hz.
class GaitSignals {
public:
    explicit GaitSignals(const TrackerModels& models = {});

    /// Both return the new beats, in samples from the first.
    std::vector<double> push(std::span<const float> ecg);
    std::vector<double> finish();
    void keepFrom(std::int64_t sample);

    /// The ECG's slope without the heart.
    [[nodiscard]] const History<float>& residual() const { return m_residual; }
    /// Its slope as it is. Where the artefact drowns the heart, the "beats" are steps and must stay.
    [[nodiscard]] const History<float>& whole() const { return m_whole; }
    /// The size of the residual above 20 Hz, where muscles and impacts show.
    [[nodiscard]] const History<float>& bursts() const { return m_bursts; }
    [[nodiscard]] std::span<const CancelledBeat> beatsBetween(std::int64_t first, std::int64_t last) const;
    [[nodiscard]] std::span<const CancelledBeat> latestBeats(std::size_t count) const {
        return std::span(m_beats).last(count);
    }

private:
    std::vector<double> advance(std::vector<double> beats, bool ended);
    void addBursts();

    std::vector<double> m_humFilter;
    std::vector<double> m_gaitFilter;
    BeatDetector m_detector;
    BeatCanceller m_canceller;
    std::optional<float> m_lastValue;
    History<float> m_rawSlope;
    History<float> m_slope;
    History<float> m_broadResidual;
    std::array<float, 4> m_lastBursts{};
    float m_usualBurst = 0.0F;
    History<float> m_residual;
    History<float> m_whole;
    History<float> m_bursts;
    std::vector<CancelledBeat> m_beats;
};

} // namespace ecgait
