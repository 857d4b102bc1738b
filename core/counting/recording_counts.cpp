#include "core/counting/recording_counts.h"

#include "core/counting/reference_counter.h"
#include "core/counting/tracker/stride_tracker.h"
#include "core/signal/error.h"

#include <fmt/core.h>

namespace ecgait {

RecordingCounts countRecording(const Recording& recording, const std::stop_token& stop) {
    checkEcgRate(recording.ecg);
    const TimeSpan whole{Seconds{}, recording.duration()};
    TrackerCount tracked = countByTracker(recording.ecg, whole, stop);
    return {std::move(tracked.steps), std::move(tracked.tracking), countReference(recording.acceleration, whole)};
}

void checkEcgRate(const Signal& ecg) {
    constexpr Hertz lowest{20.0};
    if (!ecg.empty() && ecg.front().rate < lowest) {
        throw Error(fmt::format("an ECG at {:g} Hz is too coarse to analyse; at least {:g} Hz are needed",
                                ecg.front().rate.count(), lowest.count()));
    }
}

} // namespace ecgait
