#pragma once

#include "app/train_tracker/corpus.h"
#include "core/counting/tracker/stride_model.h"

namespace ecgait::training {

/// Prints the tracker's figures on each corpus and on altered copies of it, for people left out and for devices left
/// out. `models` has one for each fold, which has seen nothing of that fold.
void evaluate(const std::vector<Example>& corpus, std::span<const StrideModel> models, WorkerPool& pool);

} // namespace ecgait::training
