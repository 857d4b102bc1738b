#pragma once

#include "app/train_tracker/lessons.h"
#include "core/counting/tracker/stride_model.h"

namespace ecgait::training {

/// Makes the labels as probable as it can under the whole chain (a conditional random field), so a label may be a
/// range. It uses Adam, with weight decay.
[[nodiscard]] StrideModel fit(const std::vector<Lesson>& lessons, std::optional<std::size_t> leftOutFold);

} // namespace ecgait::training
