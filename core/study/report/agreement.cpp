#include "core/study/report/agreement.h"

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/students_t.hpp>

#include <algorithm>
#include <numeric>

namespace ecgait {
namespace {

constexpr double normalOf95Percent = 1.96;

using BySubject = std::map<std::string, std::vector<double>>;

double averageOf(std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0) /
           static_cast<double>(std::max<std::size_t>(values.size(), 1));
}

double squaresAbout(std::span<const double> values, double centre) {
    return std::accumulate(values.begin(), values.end(), 0.0,
                           [centre](double sum, double value) { return sum + std::pow(value - centre, 2); });
}

double studentOf95Percent(double degrees) { return boost::math::quantile(boost::math::students_t(degrees), 0.975); }

struct VariancePart {
    double value;
    double degrees;
};

/// By the method of variance estimates recovery, for a variance that is the sum of its parts.
std::pair<double, double> limitMarginsOf(std::span<const VariancePart> parts, double varianceOfBias) {
    double total = 0.0;
    std::ranges::for_each(parts, [&total](const VariancePart& part) { total += part.value; });
    const auto margin = [&](double share, double sign) {
        double squares = 0.0;
        for (const VariancePart& part : parts) {
            squares += std::pow(
                part.value * (1.0 - part.degrees / quantile(boost::math::chi_squared(part.degrees), share)), 2);
        }
        const double reach = std::sqrt(std::max(total + sign * std::sqrt(squares), 0.0)) - std::sqrt(total);
        return normalOf95Percent * std::sqrt(varianceOfBias + reach * reach);
    };
    return {margin(0.975, -1.0), margin(0.025, 1.0)};
}

/// The one-way analysis of variance of Bland and Altman 2007, for a true value that varies between trials.
void addRepeatedMeasures(Agreement& agreement, const BySubject& differences) {
    const auto trials = static_cast<double>(agreement.points.size());
    const auto subjects = static_cast<double>(differences.size());
    double within = 0.0;
    double between = 0.0;
    double squaredSizes = 0.0;
    double squaredSums = 0.0;
    for (const auto& [subject, own] : differences) {
        const auto size = static_cast<double>(own.size());
        const double offset = averageOf(own) - agreement.bias;
        within += squaresAbout(own, averageOf(own));
        between += size * offset * offset;
        squaredSizes += size * size;
        squaredSums += std::pow(size * offset, 2);
    }
    agreement.biasMargin =
        studentOf95Percent(subjects - 1.0) * std::sqrt(squaredSums * subjects / (subjects - 1.0)) / trials;
    const double usualSize = (trials * trials - squaredSizes) / ((subjects - 1.0) * trials);
    std::vector<VariancePart> parts{{between / (subjects - 1.0) / usualSize, subjects - 1.0}};
    if (trials > subjects) {
        const double withinVariance = within / (trials - subjects);
        parts.push_back({(1.0 - 1.0 / usualSize) * withinVariance, trials - subjects});
        const double betweenVariance = std::max(0.0, (between / (subjects - 1.0) - withinVariance) / usualSize);
        agreement.repeatedLimit = normalOf95Percent * std::sqrt(withinVariance + betweenVariance);
    }
    agreement.limitMargins = limitMarginsOf(parts, parts.front().value / subjects);
}

} // namespace

Estimate estimateOf(std::span<const double> values) {
    Estimate estimate{averageOf(values)};
    if (const auto count = static_cast<double>(values.size()); count > 1.0) {
        estimate.margin =
            studentOf95Percent(count - 1.0) * std::sqrt(squaresAbout(values, estimate.mean) / (count - 1.0) / count);
    }
    return estimate;
}

std::vector<double> absoluteErrors(const Rows& rows, Method method) {
    std::vector<double> errors(rows.size());
    std::ranges::transform(rows, errors.begin(), [method](const StudyRow* row) {
        return 100.0 - row->result.accuracyPercent(method).value_or(0.0);
    });
    return errors;
}

Estimate mapeOf(const Rows& rows, Method method) {
    std::map<std::string, Rows> subjects;
    for (const StudyRow* row : rows) {
        subjects[row->subject].push_back(row);
    }
    std::vector<double> means;
    means.reserve(subjects.size());
    for (const auto& [subject, own] : subjects) {
        means.push_back(averageOf(absoluteErrors(own, method)));
    }
    return estimateOf(means);
}

Agreement agreementOf(const Rows& rows, Method method) {
    Agreement agreement;
    BySubject bySubject;
    std::vector<double> differences;
    for (const StudyRow* row : rows) {
        if (const std::optional<TrialResult::Judged> judged = row->result.judged(method)) {
            const double perMinute = 60.0 / std::max(judged->time.count(), 1.0);
            const double counted = perMinute * judged->steps;
            const double reference = perMinute * judged->reference;
            agreement.points.push_back({(counted + reference) / 2.0, counted - reference, row->subject});
            differences.push_back(counted - reference);
            bySubject[row->subject].push_back(counted - reference);
        }
    }
    agreement.bias = averageOf(differences);
    if (differences.size() > 1) {
        agreement.limit = normalOf95Percent * std::sqrt(squaresAbout(differences, agreement.bias) /
                                                        static_cast<double>(differences.size() - 1));
    }
    if (bySubject.size() > 1) {
        addRepeatedMeasures(agreement, bySubject);
    }
    return agreement;
}

Comparison summedComparison(const Rows& rows, Method method) {
    Comparison sum;
    for (const StudyRow* row :
         where(rows, [](const StudyRow& each) { return each.result.counts->referenceSteps.has_value(); })) {
        const Comparison& own = row->result.counts->withReference[method];
        sum.steps += own.steps;
        sum.referenceSteps += own.referenceSteps;
        sum.missed += own.missed;
        sum.extra += own.extra;
        sum.time += own.time;
    }
    return sum;
}

} // namespace ecgait
