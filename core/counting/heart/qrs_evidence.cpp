#include "core/counting/heart/qrs_evidence.h"

#include <algorithm>
#include <cmath>

namespace ecgait {
namespace {

constexpr double chanceLikeness = 0.3; // a peak of noise resembles a beat this much

/// From 0 to 1: how far the noise around the peak stands above the steady noise, in beats.
double doubtAbout(const QrsMeasures& peak) {
    const double burst = std::max(0.0, peak.surroundings - 0.9 * peak.levels.noise) / (0.24 * peak.levels.beat);
    return burst * burst / (1.0 + burst * burst);
}

} // namespace

double QrsLevels::threshold() const { return std::max(0.3 * beat, 1.1 * std::pow(beat, 0.6) * std::pow(noise, 0.4)); }

QrsCandidate weighed(const QrsMeasures& peak) {
    const QrsLevels& levels = peak.levels;
    const double noisiness = std::min(1.0, 4.0 * levels.noise / levels.beat);
    const double size = std::log(std::min(peak.height, 1.2 * levels.beat) / levels.threshold());
    const double shape = std::max(0.0, peak.likeness - chanceLikeness);
    const double resemblance = shape * std::max(0.0, 1.0 - std::abs(std::log(std::max(peak.scale, 0.01))));

    const double inSteadyNoise = size + noisiness * (0.3 * shape + 0.08) + 0.6 * resemblance;
    const double inBurst = shape + 0.7 * resemblance;
    const double doubt = doubtAbout(peak);
    return {peak.sample, std::lerp(inSteadyNoise, inBurst, doubt), doubt};
}

} // namespace ecgait
