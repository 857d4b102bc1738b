#pragma once

#include "core/counting/caveats.h"
#include "core/counting/published/imf_window.h"
#include "core/counting/step_count.h"
#include "core/counting/tracker/tracking.h"

#include <memory>

namespace ecgait {

struct Tally {
    std::size_t steps = 0; ///< live, it never goes backwards
    StepCount history;     ///< live, the latest part only
    Comparison withReference;
    StepsAtRest atRest; ///< if that is the method's caveat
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

    /// Empty if the reference is in doubt, as no method is to be judged by that.
    [[nodiscard]] Comparison compared(Method method) const {
        return referenceDoubt.isDoubtful() ? Comparison() : ecg[method].withReference;
    }

    /// Live: how things look right now. Null before the first second.
    [[nodiscard]] const TrackedSecond* latestSecond() const {
        const std::vector<TrackedSecond>& seconds = provisionalSeconds.empty() ? tracking->seconds : provisionalSeconds;
        return seconds.empty() ? nullptr : &seconds.back();
    }
};

} // namespace ecgait
