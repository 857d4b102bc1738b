#include "core/counting/counter.h"
#include "core/counting/tracker/stride_tracker.h"

namespace ecgait {
namespace {

class LiveTracker : public LiveCounter {
public:
    explicit LiveTracker(const Setup& setup)
        : m_memory(setup.memory), m_tracker(StrideTracker::Mode::Live, setup.models) {}

    void extendSegment(const SampleBlock& block) override { m_tracker.extendSegment(block); }
    void endSegment() override { m_tracker.endSegment(); }

    StepCounts take(Results& results) override {
        const TrackerCount found = m_tracker.take();
        results.provisionalSeconds = m_tracker.provisionalSeconds();
        results.pendingSteps = m_tracker.pendingSteps();
        if (!found.tracking.empty()) {
            auto tracking =
                std::make_shared<Tracking>(results.tracking->within({found.tracking.end() - m_memory, Seconds::max()}));
            tracking->append(found.tracking);
            results.tracking = std::move(tracking);
        }
        return {found.steps};
    }

private:
    Seconds m_memory;
    StrideTracker m_tracker;
};

std::unique_ptr<LiveCounter> trackLive(const LiveCounter::Setup& setup) { return std::make_unique<LiveTracker>(setup); }

} // namespace

const Counter trackerCounter{.rate = StrideTracker::rate,
                             .shortestEcg = StrideTracker::shortestSegment,
                             .blindTo = "flat or shows neither a heart nor a gait",
                             .inWhole = &RecordingCounts::tracker,
                             .countLive = trackLive};

} // namespace ecgait
