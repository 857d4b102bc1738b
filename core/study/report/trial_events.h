#pragma once

#include "core/study/recording_analysis.h"

namespace ecgait {

/// The times of a trial's steps and beats, each with how far it can be relied on.
struct TrialEvents {
    enum class Mark : std::uint8_t { Good, Doubtful, AtRest, LeftOut, Corrected };
    struct Event {
        Seconds time;
        Mark mark;
    };
    struct Steps {
        std::string method;
        std::vector<Event> events;
    };

    std::vector<Steps> steps;
    std::vector<Event> beats; ///< as corrected
    std::vector<BeatLabel> labels;
    /// Those that end at a beat. There is none across a hole.
    std::vector<TimeSpan> intervals;
    std::string phasedMethod; ///< the one whose steps have these
    std::vector<StepPhase> phases;
};

[[nodiscard]] std::string_view nameOf(TrialEvents::Mark mark);
[[nodiscard]] TrialEvents eventsOf(const RecordingAnalysis& analysis, const Trial& trial, const std::stop_token& stop);

} // namespace ecgait
