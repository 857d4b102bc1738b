#include "app/train_tracker/evaluation.h"

#include "app/train_tracker/alterations.h"
#include "app/train_tracker/figures.h"
#include "app/train_tracker/modelled_artefacts.h"
#include "core/signal/statistics.h"

#include <fmt/core.h>

namespace ecgait::training {
namespace {

struct Condition {
    std::string_view name;
    StrideTracker::Mode mode = StrideTracker::Mode::File;
    double speed = 1.0;
    bool hasRadio = false;
    bool isForAllCorpora = false; ///< and not only for the first
};

constexpr std::array<Condition, 5> conditions{
    {{.name = "as recorded", .isForAllCorpora = true},
     {.name = "live", .mode = StrideTracker::Mode::Live, .isForAllCorpora = true},
     {.name = "with H10 pulses", .hasRadio = true},
     {.name = "at 0.73 of the speed", .speed = 0.73},
     {.name = "at 1.1 of the speed", .speed = 1.1}}};

TrackerCount count(const Example& example, const Condition& condition, const StrideModel& model) {
    Clip clip = spedUp(example.clip, condition.speed);
    if (condition.hasRadio) {
        Dice dice(clip.ecg.size());
        addUsualRadio(clip.ecg, std::max<double>(median(example.parts.qrsHeights), standardDeviation(clip.ecg)), dice);
    }
    StrideTracker tracker(condition.mode, model);
    tracker.extendSegment({Stream::Ecg, Unit::Counts, {}, beatRate, std::move(clip.ecg)});
    tracker.endSegment();
    return tracker.take();
}

void evaluateBy(std::size_t Example::*fold, const std::vector<Example>& corpus, std::span<const StrideModel> models,
                WorkerPool& pool) {
    Reliability reliability;
    std::string failures;
    for (const Condition& condition : conditions) {
        std::vector<std::optional<TrackerCount>> counts(corpus.size());
        pool.forEach(corpus.size(), [&](std::size_t i) {
            if (condition.isForAllCorpora || corpus[i].corpus == corpus.front().corpus) {
                counts[i] = count(corpus[i], condition, models[corpus[i].*fold]);
            }
        });
        const bool isPlain = condition.name == conditions.front().name;
        std::map<std::string, Figures> byCorpus;
        for (std::size_t i = 0; i < corpus.size(); ++i) {
            if (counts[i]) {
                byCorpus[corpus[i].corpus].add(corpus[i], *counts[i], condition.speed);
            }
            if (isPlain) {
                reliability.add(corpus[i], counts[i]->tracking);
            }
        }
        for (const auto& [name, figures] : byCorpus) {
            fmt::print("{:<36}{}\n", fmt::format("{}, {}", name, condition.name), figures.row());
            failures += isPlain ? figures.failures() : "";
        }
        std::fflush(stdout);
    }
    fmt::print("\n{}\n{}\n", reliability.table(), failures);
}

} // namespace

void evaluate(const std::vector<Example>& corpus, std::span<const StrideModel> models, WorkerPool& pool) {
    fmt::print("{:<36}{}\n", "PEOPLE LEFT OUT", Figures::heading());
    evaluateBy(&Example::personFold, corpus, models, pool);
    fmt::print("{:<36}{}\n", "DEVICES LEFT OUT", Figures::heading());
    evaluateBy(&Example::deviceFold, corpus, models, pool);
}

} // namespace ecgait::training
