#pragma once

#include "app/train_tracker/lessons.h"
#include "core/counting/tracker/stride_network.h"

namespace ecgait::training {

/// Makes the labels as probable as it can under the whole chain (a conditional random field), so a label may be a
/// range. It uses Adam, with weight decay.
[[nodiscard]] StrideNetwork fit(const std::vector<Lesson>& lessons, std::optional<std::size_t> leftOutFold, int updates,
                                std::size_t seed);

} // namespace ecgait::training
