#pragma once

#include "core/study/report/agreement.h"

// What a reviewer of a validation asks for besides bias and limits. All intervals are of 95 %, unless it says
// otherwise.
namespace ecgait {

struct Bounded {
    double value;
    double low;
    double high;
};

/// ICC(2,1) of the method's and the reference's steps a minute: two-way, absolute agreement, single measures. Its
/// interval is McGraw and Wong's, which takes the trials as independent.
[[nodiscard]] std::optional<Bounded> intraclassCorrelation(const Agreement& agreement);

/// The slope of the differences on the means. Its interval has the trials clustered by subject.
[[nodiscard]] std::optional<Bounded> proportionalBias(const Agreement& agreement);

/// Two one-sided t-tests on the subjects' mean errors, in per cent of the reference.
struct Equivalence {
    Bounded error; ///< with its 90 % interval
    double p;
};
[[nodiscard]] std::optional<Equivalence> equivalenceOf(const Rows& rows, Method method, double marginPercent);

} // namespace ecgait
