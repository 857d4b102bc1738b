#pragma once

#include "core/counting/heart/beat_detector.h"
#include "core/counting/models/tracker_models.h"
#include "core/counting/tracker/tracking.h"
#include "core/signal/conditioner.h"

#include <memory>
#include <stop_token>
#include <utility>

namespace ecgait {

struct TrackerCount {
    /// The share of a step that a segment starts with.
    static constexpr double firstStepPhase = 0.5;

    /// Adds a second and its steps. `stepPhase` is carried from one to the next.
    void add(const TrackedSecond& second, double& stepPhase);

    StepCount steps;
    Tracking tracking;
};

/// What somebody knows of a stretch: it is gait, within these cadences.
struct KnownGait {
    TimeSpan span;
    double slowest = 0.0; ///< steps a minute
    double fastest = 0.0;
};

/// Counts steps from an ECG alone, by following the comb of harmonics that the stride leaves in it.
class StrideTracker : public SegmentSink {
public:
    static constexpr Hertz rate = beatRate;
    /// A segment that is shorter says nothing.
    static constexpr Seconds shortestSegment{6.0};

    enum class Mode : std::uint8_t {
        Live, ///< a clear step is final within ten seconds, and any within 35
        File, ///< it looks a minute ahead
    };

    explicit StrideTracker(Mode mode, TrackerModels models = {});
    ~StrideTracker() override;

    void assume(const KnownGait& known) { m_known = known; }

    void extendSegment(const SampleBlock& block) override;
    void endSegment() override;

    /// What has become final since the last call.
    [[nodiscard]] TrackerCount take() { return std::exchange(m_found, {}); }
    /// Live: the seconds after the final ones, as they look so far.
    [[nodiscard]] const std::vector<TrackedSecond>& provisionalSeconds() const { return m_provisionalSeconds; }
    /// Live: the steps that are not final yet, if the walker has kept the latest pace.
    [[nodiscard]] std::size_t pendingSteps() const;

private:
    struct Reading;
    struct Segment;

    void addBeats(const std::vector<double>& beats);
    void observeNext(Reading& reading) const;
    /// The open seconds, as they look in the light of each other.
    [[nodiscard]] std::vector<TrackedSecond> decided(const Reading& reading) const;
    void decideLive();
    void commitFirst(std::size_t count, std::span<const TrackedSecond> seconds);

    Mode m_mode;
    TrackerModels m_models;
    std::optional<KnownGait> m_known;
    std::unique_ptr<Segment> m_segment;
    std::vector<TrackedSecond> m_provisionalSeconds;
    TrackerCount m_found;
};

/// The ECG around `span` is looked at too, so that a range gets the steps that the whole recording has there.
[[nodiscard]] TrackerCount countByTracker(const Signal& ecg, TimeSpan span, const std::stop_token& stop = {},
                                          const std::optional<KnownGait>& known = {}, const TrackerModels& models = {});

} // namespace ecgait
