#include "core/counting/heart/beat_detector.h"

#include "core/counting/heart/qrs_network.h"

namespace ecgait {

float BeatDetector::judge(const QrsPeak& /*peak*/, const QrsFeatures& features) {
    return qrsEvidence(features, shippedQrsWeights());
}

} // namespace ecgait
