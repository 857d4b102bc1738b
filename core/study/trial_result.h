#pragma once

#include "core/counting/counter.h"
#include "core/motion/gait.h"
#include "core/motion/heart/heart.h"
#include "core/study/signal_state.h"

namespace ecgait {

constexpr Seconds shortestReference{3.0}; ///< less of it judges no count

/// The totals of `Results`, which are all that a table of trials keeps.
struct TrialCounts {
    std::optional<std::size_t> referenceSteps; ///< of a reference that has their times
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
    PerMethod<Comparison> withReference; ///< with timed steps, if they are the reference
    std::optional<double> cadence;       ///< the reference's mean or else, if it is sure, the tracker's

    ReferenceDoubt referenceDoubt;
    std::string changedSettings;
    StepReference referenceSource = StepReference::Accelerometer;
    bool isReferenceChosen = false;  ///< by the user, so that the count by eye does not stand in for it
    bool isPartlyReferenced = false; ///< a file of steps covers only a part, and the methods are judged on that

    std::optional<double> heartBpm; ///< these two are as corrected
    std::optional<std::size_t> beats;
    struct Corrections {
        std::optional<std::size_t> steps;
        std::optional<std::size_t> referenceSteps;
        Seconds leftOut{};
        std::size_t edits = 0;
    };
    std::optional<Corrections> corrected; ///< if any touch the trial

    /// "6", "7", "6, 7" or nothing.
    [[nodiscard]] std::string imfsChosen() const;
    /// Why this method's count is not to be relied on; empty if nothing speaks against it.
    [[nodiscard]] std::string caveatOf(Method method) const;
};

[[nodiscard]] TrialCounts totalsOf(const SignalState& signals, const Results& results);

struct TrialMotion {
    Gait gait;
    PerActivity<std::optional<double>> seconds;
    std::optional<Phases> phases; ///< with a sensor on a foot
    Heart heart;
};

/// One word for how far a row of a table can be relied on, from best to worst.
enum class Quality : std::uint8_t { Good, Flagged, Doubtful, Discarded };
[[nodiscard]] std::string_view nameOf(Quality quality);

struct TrialResult {
    Trial trial;
    std::optional<TrialCounts> counts; ///< none while it is being counted
    std::optional<TrialMotion> motion; ///< none while it is being recorded, too

    /// A method's automatic count and the automatic reference, over the time that they are compared in.
    struct Judged {
        double steps;
        double reference;
        Seconds time;
    };

    [[nodiscard]] bool isByEye() const;
    /// Whether it is marked as lying, sitting or standing, and has the cadence of a walk.
    [[nodiscard]] bool stepsThoughStill() const;
    [[nodiscard]] bool isReferenceDoubtful() const {
        return counts && counts->referenceDoubt.isDoubtful() && !isByEye();
    }
    /// The chosen reference's steps. Without a choice, those counted by eye stand in if there are none to trust.
    [[nodiscard]] std::optional<double> reference() const;
    [[nodiscard]] StepReference referenceSource() const;
    /// None if the method has no count.
    [[nodiscard]] std::optional<Judged> judged(Method method) const;
    [[nodiscard]] std::optional<double> accuracyPercent(Method method) const;
    /// Why the cadence cannot belong to the trial's stated speed or posture; empty if it can.
    [[nodiscard]] std::string cadenceFlag() const;
    /// All that calls for caution. Steps at rest are told for the one method.
    [[nodiscard]] std::vector<std::string> flags(Method method = Method::ImfSelect) const;
    [[nodiscard]] std::string flagsInWords(Method method = Method::ImfSelect) const;
    /// Of the tracker's count, which the figures rest on.
    [[nodiscard]] Quality quality() const;
};

} // namespace ecgait
