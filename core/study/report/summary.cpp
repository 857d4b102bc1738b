#include "core/study/report/summary.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

double meanOver(const Rows& rows, const std::function<double(const StudyRow&)>& figure) {
    double sum = 0.0;
    for (const StudyRow* row : rows) {
        sum += figure(*row);
    }
    return sum / static_cast<double>(std::max<std::size_t>(rows.size(), 1));
}

Rows allRows(const Study& study) {
    Rows all(study.rows.size());
    std::ranges::transform(study.rows, all.begin(), [](const StudyRow& row) { return &row; });
    return all;
}

} // namespace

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
    return counted.empty() ? NAN : agreementOf(counted, method).bias;
}

Agreement agreementOf(const Rows& rows, Method method) {
    Agreement agreement;
    for (const StudyRow* row : rows) {
        const double perMinute = 60.0 / std::max(row->result.trial.span.length().count(), 1.0);
        const double counted = perMinute * static_cast<double>(row->result.counts->ecg[method].value_or(0));
        const double reference = perMinute * row->result.reference().value_or(0.0);
        agreement.points.push_back({(counted + reference) / 2.0, counted - reference});
        agreement.bias += (counted - reference) / static_cast<double>(rows.size());
    }
    double squares = 0.0;
    for (const Agreement::Point& point : agreement.points) {
        squares += std::pow(point.difference - agreement.bias, 2);
    }
    agreement.limit = rows.size() > 1 ? 1.96 * std::sqrt(squares / static_cast<double>(rows.size() - 1)) : 0.0;
    return agreement;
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
    add(defaultMethod,
        "the tracker's count is doubtful: it was unsure or had no usable ECG for a fifth of the time or more");
    add(Method::ImfSelect, "the published IMF selection counts steps while the tracker finds the person at rest");
    return sentences;
}

} // namespace ecgait
