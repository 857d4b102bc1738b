#include "core/counting/tracker/confidence.h"

#include <cmath>
#include <numeric>

namespace ecgait {

double ConfidenceModel::confidence(bool isGait, const Evidence& evidence) const {
    const Evidence& weights = isGait ? inGait : atRest;
    return 1.0 / (1.0 + std::exp(-std::inner_product(evidence.begin(), evidence.end(), weights.begin(), 0.0)));
}

} // namespace ecgait
