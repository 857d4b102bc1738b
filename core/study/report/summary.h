#pragma once

#include "core/study/report/study.h"

namespace ecgait {

/// Some of a study's rows.
using Rows = std::vector<const StudyRow*>;

[[nodiscard]] Rows allRows(const Study& study);
[[nodiscard]] Rows scoredRows(const Study& study);
[[nodiscard]] Rows where(const Rows& rows, const std::function<bool(const StudyRow&)>& holds);
/// In rising order of speed or of tightness, without the rows that have none.
[[nodiscard]] std::map<double, Rows> groupedBy(const Rows& rows, std::optional<double> Trial::*field);

/// 0 without rows.
[[nodiscard]] double meanOver(const Rows& rows, const std::function<double(const StudyRow&)>& figure);
/// A trial that a method could not count at all scores 0.
[[nodiscard]] double meanAccuracy(const Rows& rows, Method method);
[[nodiscard]] double percentWithin3(const Rows& rows, Method method);
/// Steps a minute where there were none, over the trials that the method could count; NaN if there is no such trial.
[[nodiscard]] double falseStepsPerMinute(const Rows& rows, Method method);

/// A sentence on the doubtful counts and one on those made at rest, where there are any.
[[nodiscard]] std::vector<std::string> caveatsInWords(const Study& study);

/// A flag that most trials carry, so that it is said once and not in every row.
struct CommonFlag {
    std::string kind; ///< its text, with its figures left out
    Rows without;
};

[[nodiscard]] std::string kindOfFlag(std::string_view flag);
[[nodiscard]] std::vector<CommonFlag> commonFlags(const Study& study);

} // namespace ecgait
