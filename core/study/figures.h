#pragma once

#include "core/study/trial_result.h"

namespace ecgait {

/// A number that ecgait gives for each trial.
struct Figure {
    std::string key; ///< in CSV and JSON, so never renamed
    std::string title;
    std::string unit;
    std::string meaning;
    int decimals = 0;
    /// For a result that has its counts. Empty if the trial cannot have the figure.
    std::function<std::optional<double>(const TrialResult&)> of;
    bool isMain = false; ///< tables with little room show these alone

    /// Empty without a value.
    [[nodiscard]] std::string textOf(const TrialResult& result) const;
};

/// The JSON, the tidy tables, the report and the Study window follow these rows.
[[nodiscard]] const std::vector<Figure>& allFigures();
[[nodiscard]] std::vector<const Figure*> mainFigures();
[[nodiscard]] const Figure& figureNamed(std::string_view key);

} // namespace ecgait
