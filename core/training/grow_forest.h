#pragma once
#include "core/motion/activity/forest.h"

namespace ecgait {

struct LabelledWindow {
    std::vector<float> features;
    Activity activity;
};

/// The same examples give the same forest.
[[nodiscard]] Forest growForest(const std::vector<LabelledWindow>& examples);

} // namespace ecgait
