#include "core/study/report/summary.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

namespace ecgait {

Rows allRows(const Study& study) {
    Rows all(study.rows.size());
    std::ranges::transform(study.rows, all.begin(), [](const StudyRow& row) { return &row; });
    return all;
}

Rows scoredRows(const Study& study) { return where(allRows(study), &StudyRow::isScored); }

Rows where(const Rows& rows, const std::function<bool(const StudyRow&)>& holds) {
    Rows kept;
    std::ranges::copy_if(rows, std::back_inserter(kept), [&](const StudyRow* row) { return holds(*row); });
    return kept;
}

std::map<double, Rows> groupedBy(const Rows& rows, std::optional<double> Trial::*field) {
    std::map<double, Rows> groups;
    for (const StudyRow* row : rows) {
        if (const std::optional<double> value = row->result.trial.*field) {
            groups[*value].push_back(row);
        }
    }
    return groups;
}

double meanOver(const Rows& rows, const std::function<double(const StudyRow&)>& figure) {
    double sum = 0.0;
    for (const StudyRow* row : rows) {
        sum += figure(*row);
    }
    return sum / static_cast<double>(std::max<std::size_t>(rows.size(), 1));
}

double meanAccuracy(const Rows& rows, Method method) {
    return meanOver(rows, [method](const StudyRow& row) { return row.result.accuracyPercent(method).value_or(0.0); });
}

double percentWithin3(const Rows& rows, Method method) {
    return meanOver(rows,
                    [method](const StudyRow& row) { return row.result.accuracyPercent(method) >= 97.0 ? 100.0 : 0.0; });
}

double falseStepsPerMinute(const Rows& rows, Method method) {
    const Rows counted =
        where(rows, [method](const StudyRow& row) { return row.result.counts->ecg[method].has_value(); });
    return counted.empty() ? NAN : meanOver(counted, [method](const StudyRow& row) {
        return 60.0 * static_cast<double>(*row.result.counts->ecg[method]) /
               std::max(row.result.trial.span.length().count(), 1.0);
    });
}

std::string kindOfFlag(std::string_view flag) {
    std::string kind;
    bool isInFigure = false;
    for (const char c : flag) {
        const bool wasInFigure = std::exchange(isInFigure, (c >= '0' && c <= '9') || (isInFigure && c == '.'));
        kind += isInFigure ? (wasInFigure ? "" : "…") : std::string(1, c);
    }
    return kind;
}

std::vector<CommonFlag> commonFlags(const Study& study) {
    constexpr std::size_t fewestRows = 5;
    std::map<std::string, std::set<const StudyRow*>> carriers;
    for (const StudyRow& row : study.rows) {
        for (const std::string& flag : row.result.flags()) {
            carriers[kindOfFlag(flag)].insert(&row);
        }
    }
    std::vector<CommonFlag> common;
    for (const auto& kind : carriers) {
        if (kind.second.size() >= fewestRows && 3 * kind.second.size() >= 2 * study.rows.size()) {
            common.push_back(
                {kind.first, where(allRows(study), [&](const StudyRow& row) { return !kind.second.contains(&row); })});
        }
    }
    return common;
}

std::vector<std::string> caveatsInWords(const Study& study) {
    std::vector<std::string> sentences;
    const auto add = [&](Method method, std::string_view what) {
        const Rows rows = where(allRows(study),
                                [method](const StudyRow& row) { return !row.result.counts->caveatOf(method).empty(); });
        if (!rows.empty()) {
            sentences.push_back(fmt::format("In {} of {} trials ({} in the means), {}.", rows.size(), study.rows.size(),
                                            where(rows, &StudyRow::isScored).size(), what));
        }
    };
    add(defaultMethod, "the tracker's count is doubtful: it may be off by over a tenth");
    add(Method::ImfSelect, "the published IMF selection counts steps while the tracker finds the person at rest");
    if (const Rows rows = where(allRows(study), [](const StudyRow& row) { return row.result.isReferenceDoubtful(); });
        !rows.empty()) {
        sentences.push_back(
            fmt::format("In {} of {} trials (none in the means), the reference is doubtful: the accelerometer "
                        "swings, is under 8 Hz, or has a rhythm that it does not count.",
                        rows.size(), study.rows.size()));
    }
    return sentences;
}

} // namespace ecgait
