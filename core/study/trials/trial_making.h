#pragma once

#include "core/study/recording_analysis.h"

namespace ecgait {

/// One way to have trials made.
struct TrialRule {
    enum class Kind : std::uint8_t { Bouts, Markers, Last, Whole };
    Kind kind = Kind::Whole;
    Seconds length{}; ///< for `Last`
};

/// From such as "bouts" or "markers,last:60". Throws `Error`.
[[nodiscard]] std::vector<TrialRule> trialRulesOf(std::string_view text);

/// Each rule works on the trials that the one before has left, and the first on those of the annotations. A new trial
/// takes the conditions of the old one that it lies in. What could not be used is added to `notes`.
[[nodiscard]] std::vector<Trial> madeTrials(const RecordingAnalysis& analysis, std::span<const TrialRule> rules,
                                            std::vector<std::string>& notes, const std::stop_token& stop = {});

/// A recording without trials counts as this one.
[[nodiscard]] Trial wholeTrialOf(const Recording& recording);

/// The shortest that holds most of the span, if any does.
[[nodiscard]] const Trial* trialAround(std::span<const Trial> trials, TimeSpan span);

} // namespace ecgait
