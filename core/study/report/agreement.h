#pragma once
// The figures of a validation study. One person's trials are not independent, so intervals go by subject.
#include "core/study/report/summary.h"

namespace ecgait {

/// A mean with its 95 % confidence interval, by Student's t.
struct Estimate {
    double mean = 0.0;
    std::optional<double> margin; ///< half the interval's width; none from one value
};

[[nodiscard]] Estimate estimateOf(std::span<const double> values);

/// In per cent, for each row. A trial that the method could not count has 100.
[[nodiscard]] std::vector<double> absoluteErrors(const Rows& rows, Method method);
/// The mean absolute percentage error, with each subject weighing the same.
[[nodiscard]] Estimate mapeOf(const Rows& rows, Method method);

/// Bland and Altman's figures, in steps a minute so that trials of any length compare. A trial that the method could
/// not count has no difference, and is left out.
struct Agreement {
    struct Point {
        double mean;
        double difference; ///< the method less the reference
        std::string subject;
    };
    std::vector<Point> points;
    double bias = 0.0;
    std::optional<double> biasMargin; ///< of 95 %, with the trials clustered by subject
    double limit = 0.0;               ///< 1.96 standard deviations, as if every trial were another person
    /// The same from the variances within and between subjects. It takes two subjects, and one with two trials.
    std::optional<double> repeatedLimit;
    /// How far towards the bias, and away from it, each limit's 95 % interval reaches (Zou 2013). It takes two
    /// subjects.
    std::optional<std::pair<double, double>> limitMargins;
};

[[nodiscard]] Agreement agreementOf(const Rows& rows, Method method);

/// The sums over the trials that have the accelerometer as their reference.
[[nodiscard]] Comparison summedComparison(const Rows& rows, Method method);

} // namespace ecgait
