#include "app/train_tracker/lessons.h"

#include "app/train_tracker/clip_mixer.h"
#include "core/counting/tracker/gait_signals.h"
#include "core/signal/wide_vectors.h"

namespace ecgait::training {
namespace {

constexpr float stepsPerUnit = 14.0F;

} // namespace

PackedFeatures::PackedFeatures(const StrideFeatures& features) : perStride(), context(features.context) {
    for (std::size_t feature = 0; feature < strideFeatureCount; ++feature) {
        std::ranges::transform(features.perStride[feature], perStride[feature].begin(), [](float value) {
            return static_cast<std::int8_t>(
                static_cast<int>(std::clamp(stepsPerUnit * value, -127.0F, 127.0F) + 128.5F) - 128);
        });
    }
}

ECGAIT_WIDE_VECTORS static void unpackAll(const PackedFeatures& packed, StrideFeatures& __restrict features) {
    for (std::size_t feature = 0; feature < strideFeatureCount; ++feature) {
        for (std::size_t i = 0; i < strideCount; ++i) {
            features.perStride[feature][i] = static_cast<float>(packed.perStride[feature][i]) * (1.0F / stepsPerUnit);
        }
    }
}

void PackedFeatures::unpack(StrideFeatures& features) const {
    unpackAll(*this, features);
    features.context = context;
}

void forEachFrame(const Samples& ecg, const std::function<void(const FrameSpectra&)>& visit) {
    GaitSignals signals;
    constexpr std::size_t piece = 100; // as the tracker takes it
    for (std::size_t first = 0; first < ecg.size(); first += piece) {
        signals.push(std::span(ecg).subspan(first, std::min(piece, ecg.size() - first)));
    }
    signals.finish();
    FrameAnalyser analyser;
    for (std::size_t second = 0; second < ecg.size() / perSecond; ++second) {
        visit(analyser.next(signals));
    }
}

std::vector<Lesson> makeLessons(const std::vector<Example>& corpus, std::size_t count, std::size_t firstSeed,
                                WorkerPool& pool) {
    const ClipSources sources(corpus);
    std::vector<Lesson> lessons(count);
    pool.forEach(count, [&](std::size_t number) {
        ClipMixer mixer(sources, firstSeed + number);
        const Clip clip = mixer.mix();
        Lesson& lesson = lessons[number] = {mixer.folds(), {}, clip.labels};
        lesson.frames.reserve(clip.labels.size());
        forEachFrame(clip.ecg, [&](const FrameSpectra& frame) { lesson.frames.emplace_back(featuresOf(frame)); });
    });
    return lessons;
}

} // namespace ecgait::training
