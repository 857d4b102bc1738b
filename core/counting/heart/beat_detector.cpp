#include "core/counting/heart/beat_detector.h"

#include "core/counting/heart/qrs_network.h"

namespace ecgait {

BeatDetector::BeatDetector()
    : BeatSearch(
          [](const QrsPeak&, const QrsFeatures& features) { return qrsEvidence(features, shippedQrsWeights()); }) {}

} // namespace ecgait
