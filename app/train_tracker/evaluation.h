#pragma once

#include "app/train_tracker/corpus.h"
#include "core/counting/tracker/stride_model.h"
#include "core/signal/worker_pool.h"

namespace ecgait::training {

/// Prints a table of the tracker's figures on the corpus and on altered copies of it. Each recording is counted with
/// the model of its fold, which has not seen that person. `verbose` lists the trials that went wrong.
void evaluate(const std::vector<Example>& corpus, std::span<const StrideModel> modelsByFold, bool verbose,
              WorkerPool& pool);

} // namespace ecgait::training
