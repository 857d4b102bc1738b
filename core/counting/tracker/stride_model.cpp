#include "core/counting/tracker/stride_model.h"

#include "core/counting/tracker/stride_features.h"

namespace ecgait {

StrideModel::StrideModel(const TensorFile& file)
    : strideFeatures(file.placesOf("stride_features", strideFeatureNames())),
      contextFeatures(file.placesOf("context_features", contextFeatureNames())),
      calibration(file.tensor("calibration", {2, 2}).values),
      cadenceMargin(std::clamp(file.tensor("cadence_margin", {1}).values.front(), 0.0F, 1.0F)) {
    for (std::string prefix = "0."; members.empty() || file.has(prefix + "first.weight");
         prefix = std::to_string(members.size()) + '.') {
        members.emplace_back(file, prefix, strideFeatures.size(), contextFeatures.size());
    }
}

SecondsOdds StrideModel::judge(const FrameSpectra& frame, States& states) const {
    const std::vector<PerStride> all = strideFeaturesOf(frame);
    std::vector<const PerStride*> features(strideFeatures.size());
    std::ranges::transform(strideFeatures, features.begin(), [&all](std::size_t place) { return &all[place]; });
    const std::vector<float> context = picked(frame.context, contextFeatures);
    const auto addShare = [share = 1.0F / static_cast<float>(members.size())](float sum, float odds) {
        return sum + share * odds;
    };
    states.resize(members.size());
    SecondsOdds mean;
    for (std::size_t i = 0; i < members.size(); ++i) {
        const SecondsOdds own = members[i].judge(features, context, states[i]);
        std::ranges::transform(mean.strides, own.strides, mean.strides.begin(), addShare);
        std::ranges::transform(mean.of, own.of, mean.of.begin(), addShare);
    }
    return mean;
}

double StrideModel::confidence(bool isGait, double probability) const {
    const double limited = std::clamp(probability, 1e-5, 1.0 - 1e-5);
    const std::size_t row = isGait ? 2 : 0;
    return 1.0 / (1.0 + std::exp(-calibration[row] * std::log(limited / (1.0 - limited)) - calibration[row + 1]));
}

} // namespace ecgait
