#pragma once
// The same examples always give the same classifier.
#include "core/motion/activity/forest.h"
#include "core/motion/activity/network.h"

#include <stop_token>

namespace ecgait {

struct LabelledWindow {
    std::vector<float> features;
    Activity activity;
};

[[nodiscard]] Forest growForest(const std::vector<LabelledWindow>& examples);
/// Every activity among the examples weighs the same, however rare it is.
[[nodiscard]] Network trainNetwork(const std::vector<LabelledWindow>& examples, const std::stop_token& stop = {});

} // namespace ecgait
