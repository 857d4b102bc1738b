#pragma once

#include "core/counting/caveats.h"
#include "core/counting/published/imf_window.h"
#include "core/counting/step_count.h"
#include "core/counting/tracker/tracking.h"
#include "core/signal/recording.h"

#include <memory>

namespace ecgait {

struct Tally {
    std::size_t steps = 0; ///< live, it never goes backwards
    StepCount history;     ///< live, the latest part only
    Comparison withReference;
    StepsAtRest atRest; ///< if that is the method's caveat
};

/// A stretch of a recording as the user has corrected it. No method is judged by this.
struct Corrected {
    StepCount steps; ///< the tracker's
    StepCount reference;
    Tracking tracking;
    Seconds leftOut{};
    std::size_t stretches = 0;
    std::size_t beatEdits = 0;
    std::size_t stepEdits = 0;
};

/// What every counter has found, live or in a stretch of a recording.
struct Results {
    TimeSpan span; ///< live, that of `tracking`
    Tally reference;
    ReferenceDoubt referenceDoubt;
    PerMethod<Tally> ecg;
    std::shared_ptr<const Tracking> tracking = std::make_shared<Tracking>(); ///< live, the latest part only
    std::vector<TrackedSecond> provisionalSeconds; ///< live: the seconds after `tracking`, which may still change
    std::size_t pendingSteps = 0;                  ///< live: the tracker's steps that are not final yet
    std::shared_ptr<const ImfWindow> window;       ///< the one on show; none for under ten seconds of ECG
    Doubt doubt;                                   ///< of the tracker's count; live, over all its final seconds
    std::vector<WindowChoice> windows;             ///< of the published method, in a recording

    std::string changedSettings; ///< see `changesInWords`; live, the latest that any step was counted with

    StepReference referenceSource = StepReference::Accelerometer;
    std::optional<std::size_t> stepsByEye;      ///< if they are the reference
    std::shared_ptr<const Corrected> corrected; ///< null if no correction touches the span

    /// The heart is always given from this.
    [[nodiscard]] const Tracking& asCorrected() const { return corrected ? corrected->tracking : *tracking; }
    /// Empty if the reference is in doubt, as no method is to be judged by that.
    [[nodiscard]] Comparison compared(Method method) const {
        if (stepsByEye && !ecg[method].history.counted.empty()) {
            return {ecg[method].steps, *stepsByEye};
        }
        return referenceDoubt.isDoubtful() ? Comparison() : ecg[method].withReference;
    }

    /// Live: how things look right now. Null before the first second.
    [[nodiscard]] const TrackedSecond* latestSecond() const {
        const std::vector<TrackedSecond>& seconds = provisionalSeconds.empty() ? tracking->seconds : provisionalSeconds;
        return seconds.empty() ? nullptr : &seconds.back();
    }
};

} // namespace ecgait
