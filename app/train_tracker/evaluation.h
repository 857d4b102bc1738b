#pragma once

#include "core/base/worker_pool.h"
#include "core/tracker/stride_model.h"
#include "tools/train_tracker/corpus.h"

namespace ecgait::training {

/// Prints a table of the tracker's figures on the corpus and on altered copies of it. Each recording is counted with
/// the model of its fold, which has not seen that person. `verbose` lists the trials that went wrong.
void evaluate(const std::vector<Example>& corpus, std::span<const StrideModel> modelsByFold, bool verbose,
              WorkerPool& pool);

} // namespace ecgait::training
