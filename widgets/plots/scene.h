#pragma once

#include "core/counting/history/imf_browser.h"
#include "core/counting/trial_tally.h"
#include "core/signal/recording.h"
#include "core/signal/trace.h"

namespace ecgait {

struct SceneDetails;

/// All that the widgets show at one moment. Its parts never change, so a frozen plot just keeps them.
struct Scene {
    std::shared_ptr<const Trace> ecg = std::make_shared<Trace>();
    std::shared_ptr<const Trace> acceleration = std::make_shared<Trace>(); ///< its magnitude
    std::shared_ptr<const Results> results = std::make_shared<Results>();
    std::shared_ptr<const TrialSoFar> trial; ///< live: the one that runs or, during a protocol, has just ended
    TimeSpan extent;                         ///< what one can pan over
    bool running = false;                    ///< samples are arriving
    bool busy = false;                       ///< results are on their way
    bool simulated = false;
    bool hasEcg = true;
    bool hasAcceleration = true;
    std::string beltKind; ///< a `DeviceKind`'s key, if it is known
    /// Live, the latest minute only. Never null.
    std::shared_ptr<const std::map<Place, LegSensor>> legs = std::make_shared<std::map<Place, LegSensor>>();
    std::shared_ptr<const Signal> trunk;                    ///< live and with legs: the chest's three axes
    StepReference reference = StepReference::Accelerometer; ///< of what is counted
    std::vector<TimeSpan> settling;
    SelectionThresholds thresholds;
    std::shared_ptr<const GaitHistory> history = std::make_shared<GaitHistory>();
    /// Only in review. Otherwise the IMFs are those of the results' window.
    std::shared_ptr<const ImfOutlines> outlines;
    bool isReview = false;
    std::shared_ptr<const SceneDetails> details; ///< see `detailsOf`

    /// One with the time of each step.
    [[nodiscard]] bool hasReference() const {
        return reference == StepReference::Accelerometer
                   ? hasAcceleration
                   : reference == StepReference::Feet || reference == StepReference::File;
    }
    /// For plots, which go on beyond a selection.
    [[nodiscard]] const std::shared_ptr<const Results>& plotted() const { return isReview ? history->counts : results; }
    [[nodiscard]] bool expectsResults() const { return running || busy; }
    /// Nothing once the ECG has stopped coming.
    [[nodiscard]] const TrackedSecond* currentSecond() const {
        return running && !results->provisionalSeconds.empty() ? results->latestSecond() : nullptr;
    }
};

} // namespace ecgait
