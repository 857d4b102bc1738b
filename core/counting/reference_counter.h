#pragma once
#include "core/counting/step_count.h"
#include "core/signal/conditioner.h"
#include "core/signal/filters/fir.h"

#include <utility>

namespace ecgait {

/// Lets peaks through only as part of a rhythmic run of several, which fidgeting does not make.
class RhythmGate {
public:
    /// Appends the peaks that have turned out to be steps.
    void addPeak(Seconds time, double height, std::vector<Seconds>& steps);
    /// Nothing before the returned time can still become a step.
    [[nodiscard]] Seconds settledUntil(Seconds now) const;

private:
    [[nodiscard]] bool keepsRhythm(Seconds interval, double height) const;

    std::vector<Seconds> m_waiting;
    std::optional<Seconds> m_lastPeak;
    std::optional<Seconds> m_lastInterval;
    std::optional<Seconds> m_sameFootInterval; // the one before the last
    Seconds m_usualInterval{};
    double m_usualHeight = 0.0;
    int m_credit = 0;
};

/// Steps from the magnitude of the acceleration, after Prawiro and Lin 2017: band-pass, moving average, peaks.
class ReferenceCounter : public SegmentSink {
public:
    /// It thins this out to the published 50 Hz itself: resampling straight to that rate lags by seconds.
    static constexpr Hertz rate{200.0};

    ReferenceCounter();

    void extendSegment(const SampleBlock& block) override;
    void endSegment() override;

    /// What has become final since the last call.
    [[nodiscard]] StepCount take() { return std::exchange(m_found, {}); }

private:
    [[nodiscard]] Seconds delay() const;
    void addSample(double magnitude, Seconds time);

    FirFilter m_filter;
    RhythmGate m_gate;
    std::optional<TimeSpan> m_run;
    double m_sum = 0.0; // of the samples on their way to one at 50 Hz
    std::size_t m_summed = 0;
    double m_lastSample = 0.0;
    double m_swingHeight = 0.0; // of the current swing above the mean
    Seconds m_swingTime{};
    std::array<double, 2> m_latest{}; // filtered, the newest first
    StepCount m_found;
};

[[nodiscard]] StepCount countReference(const Signal& acceleration, TimeSpan span, const std::stop_token& stop = {});

} // namespace ecgait
