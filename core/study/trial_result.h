#pragma once

#include "core/signal/recording.h"
#include "core/steps/imf_counter.h"

namespace ecgait {

/// Every method on one trial's own samples, so that a row is the same live and later.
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
    std::vector<std::string> flags; ///< why the row deserves caution

    /// "6", "7", "6, 7" or nothing.
    [[nodiscard]] std::string imfsChosen() const;
};

[[nodiscard]] TrialCounts countTrial(const Recording& recording, TimeSpan span, const AnalysisSettings& settings,
                                     WorkerPool& pool, const std::stop_token& stop = {});

struct TrialResult {
    Trial trial;
    std::optional<TrialCounts> counts; ///< none while it is being counted

    /// The accelerometer's steps or, without one, those counted by eye.
    [[nodiscard]] std::optional<double> reference() const;
    [[nodiscard]] std::optional<double> accuracyPercent(Method method) const;
    [[nodiscard]] std::string flagsInWords() const;
};

} // namespace ecgait
