#include "core/study/report/reliability.h"

#include "core/signal/statistics.h"

#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/students_t.hpp>

namespace ecgait {

std::optional<Bounded> intraclassCorrelation(const Agreement& agreement) {
    Moments means;
    Moments differences;
    for (const Agreement::Point& point : agreement.points) {
        means.add(point.mean);
        differences.add(point.difference);
    }
    const double count = means.count();
    const double ofTrials = 2.0 * std::pow(means.deviation(), 2); // the three mean squares
    const double ofMethods = count * std::pow(differences.mean(), 2) / 2.0;
    const double ofError = std::pow(differences.deviation(), 2) / 2.0;
    if (count < 3.0 || ofTrials < 1e-9) {
        return std::nullopt;
    }
    const double value = (ofTrials - ofError) / (ofTrials + ofError + 2.0 * (ofMethods - ofError) / count);
    const double first = 2.0 * value * ofMethods;
    const double second = (count * (1.0 + value) - 2.0 * value) * ofError;
    const double degrees = std::pow(first + second, 2) / (first * first + second * second / (count - 1.0));
    if (!(degrees > 0.1)) {
        return Bounded{value, value < 0.5 ? -1.0 : value, value < 0.5 ? 1.0 : value};
    }
    const double lower = quantile(boost::math::fisher_f(count - 1.0, degrees), 0.975);
    const double upper = quantile(boost::math::fisher_f(degrees, count - 1.0), 0.975);
    const double others = 2.0 * ofMethods + (count - 2.0) * ofError;
    return Bounded{value, count * (ofTrials - lower * ofError) / (lower * others + count * ofTrials),
                   count * (upper * ofTrials - ofError) / (others + count * upper * ofTrials)};
}

std::optional<Bounded> proportionalBias(const Agreement& agreement) {
    LineFit fit;
    std::ranges::for_each(agreement.points,
                          [&fit](const Agreement::Point& point) { fit.add(point.mean, point.difference); });
    std::map<std::string, double> scores;
    for (const Agreement::Point& point : agreement.points) {
        scores[point.subject] += (point.mean - fit.places().mean()) * (point.difference - fit.at(point.mean));
    }
    const auto subjects = static_cast<double>(scores.size());
    const double count = fit.places().count();
    if (subjects < 3.0 || fit.places().squares() < 1e-9) {
        return std::nullopt;
    }
    double squares = 0.0;
    std::ranges::for_each(scores, [&squares](const auto& score) { squares += score.second * score.second; });
    const double margin = quantile(boost::math::students_t(subjects - 1.0), 0.975) / fit.places().squares() *
                          std::sqrt(squares * subjects / (subjects - 1.0) * (count - 1.0) / (count - 2.0));
    return Bounded{fit.slope(), fit.slope() - margin, fit.slope() + margin};
}

std::optional<Equivalence> equivalenceOf(const Rows& rows, Method method, double marginPercent) {
    std::map<std::string, Moments> subjects;
    for (const StudyRow* row : rows) {
        const std::optional<TrialResult::Judged> judged = row->result.judged(method);
        subjects[row->subject].add(judged && judged->reference > 0.0 ? 100.0 * (judged->steps / judged->reference - 1.0)
                                                                     : -100.0);
    }
    Moments means;
    std::ranges::for_each(subjects, [&means](const auto& own) { means.add(own.second.mean()); });
    if (means.count() < 2.0) {
        return std::nullopt;
    }
    const boost::math::students_t student(means.count() - 1.0);
    const double error = std::max(means.deviation() / std::sqrt(means.count()), 1e-9);
    const double margin = quantile(student, 0.95) * error;
    return Equivalence{{means.mean(), means.mean() - margin, means.mean() + margin},
                       cdf(student, (std::abs(means.mean()) - marginPercent) / error)};
}

} // namespace ecgait
