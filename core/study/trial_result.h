#pragma once

#include "core/counting/counter.h"

namespace ecgait {

/// The totals of `Results`, which are all that a table of trials keeps.
struct TrialCounts {
    std::optional<std::size_t> accelerometer;
    PerMethod<std::optional<std::size_t>> ecg;
    /// What the selection chose between, so that other thresholds can be tried without a new decomposition.
    struct Window {
        ImfSelection selection;
        std::size_t steps6 = 0;
        std::size_t steps7 = 0;
    };
    std::vector<Window> windows;
    std::vector<std::string> flags; ///< what is wrong with the signals
    Doubt doubt;                    ///< of the tracker's count, if it has one
    PerMethod<StepsAtRest> atRest;  ///< of the published methods
    bool isProvisional = false;     ///< while recording: the tracker and the reference have not settled this far yet
    PerMethod<Comparison> withReference; ///< with the accelerometer's steps, if they are the reference
    std::optional<double> cadence;       ///< the accelerometer's mean or else, if it is sure, the tracker's

    ReferenceDoubt referenceDoubt;
    std::string changedSettings;

    /// "6", "7", "6, 7" or nothing.
    [[nodiscard]] std::string imfsChosen() const;
    /// Why this method's count is not to be relied on; empty if nothing speaks against it.
    [[nodiscard]] std::string caveatOf(Method method) const;
};

/// The tracker's and the reference's steps are read from `whole`; the published methods' windows start with the trial.
[[nodiscard]] TrialCounts countTrial(const Recording& recording, const RecordingCounts& whole, TimeSpan span,
                                     const AnalysisSettings& settings, WorkerPool& pool,
                                     const std::stop_token& stop = {});
/// The same, from the results of the span.
[[nodiscard]] TrialCounts totalsOf(const Recording& recording, TimeSpan span, const Results& results);

struct TrialResult {
    Trial trial;
    std::optional<TrialCounts> counts; ///< none while it is being counted

    [[nodiscard]] bool isByEye() const;
    /// Whether it is marked as lying, sitting or standing, and has the cadence of a walk.
    [[nodiscard]] bool stepsThoughStill() const;
    [[nodiscard]] bool isReferenceDoubtful() const {
        return counts && counts->referenceDoubt.isDoubtful() && !isByEye();
    }
    /// The accelerometer's steps or, if there are none to trust, those counted by eye.
    [[nodiscard]] std::optional<double> reference() const;
    [[nodiscard]] std::optional<double> accuracyPercent(Method method) const;
    /// Why the cadence cannot belong to the trial's stated speed or posture; empty if it can.
    [[nodiscard]] std::string cadenceFlag() const;
    /// All that calls for caution. Steps at rest are told for the one method.
    [[nodiscard]] std::vector<std::string> flags(Method method = Method::ImfSelect) const;
    [[nodiscard]] std::string flagsInWords(Method method = Method::ImfSelect) const;
};

} // namespace ecgait
