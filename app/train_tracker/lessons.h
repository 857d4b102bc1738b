#pragma once

#include "app/train_tracker/corpus.h"
#include "core/counting/tracker/stride_features.h"
#include "core/signal/worker_pool.h"

namespace ecgait::training {

struct Lesson {
    std::size_t fold = 0;
    std::vector<StrideFrame> frames;
    std::vector<Label> labels;
};

/// Altered minutes of the corpus, as many for a rare device as for a common one. Some put one person's artefact on
/// another's heart, which gives slow walks, starts and stops on clean signals, and a heart in step with the feet.
[[nodiscard]] std::vector<Lesson> makeLessons(const std::vector<Example>& corpus, WorkerPool& pool);

} // namespace ecgait::training
