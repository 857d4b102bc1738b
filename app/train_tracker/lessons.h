#pragma once

#include "app/train_tracker/corpus.h"
#include "core/counting/tracker/stride_features.h"

#include <bitset>

namespace ecgait::training {

/// `StrideFeatures` in a quarter of the memory.
struct PackedFeatures {
    std::array<std::array<std::int8_t, strideCount>, strideFeatureCount> perStride;
    std::array<float, contextFeatureCount> context;

    explicit PackedFeatures(const StrideFeatures& features);
    void unpack(StrideFeatures& features) const;
};

struct Lesson {
    std::bitset<foldCount> folds; ///< of all the recordings that went into it
    std::vector<PackedFeatures> frames;
    std::vector<Label> labels;
};

/// Calls `visit` with the spectra of each second of an ECG at 200 Hz.
void forEachFrame(const Samples& ecg, const std::function<void(const FrameSpectra&)>& visit);

[[nodiscard]] std::vector<Lesson> makeLessons(const std::vector<Example>& corpus, std::size_t count,
                                              std::size_t firstSeed, WorkerPool& pool);

} // namespace ecgait::training
