#include "app/train_tracker/evaluation.h"

#include "app/train_tracker/alterations.h"
#include "core/counting/tracker/stride_tracker.h"
#include "core/signal/statistics.h"

#include <fmt/core.h>

#include <map>

namespace ecgait::training {
namespace {

struct Condition {
    std::string_view name;
    StrideTracker::Mode mode = StrideTracker::Mode::File;
    double speed = 1.0;
    std::function<void(std::vector<float>&)> alter = [](std::vector<float>&) {};
};

std::vector<Condition> conditions() {
    return {{.name = "as recorded"},
            {.name = "live", .mode = StrideTracker::Mode::Live},
            {.name = "125 Hz, 0.7 to 40 Hz",
             .alter =
                 [](std::vector<float>& ecg) {
                     limitBand(ecg, Hertz(0.7), Hertz(40.0));
                     passThroughRate(ecg, Hertz(125.0));
                 }},
            {.name = "white noise, 10 %",
             .alter =
                 [](std::vector<float>& ecg) {
                     Dice dice(1);
                     addNoise(ecg, 0.1 * standardDeviation(ecg), 0.0, dice);
                 }},
            {.name = "slowed to 0.73", .speed = 0.73},
            {.name = "hurried to 1.1", .speed = 1.1}};
}

/// In the time of the original.
StepCount count(const Example& example, const Condition& condition, const StrideModel& model) {
    Clip clip = hurried(example.clip, condition.speed);
    condition.alter(clip.ecg);
    StrideTracker tracker(condition.mode, model);
    tracker.extendSegment({Stream::Ecg, Unit::Counts, {}, beatRate, std::move(clip.ecg)});
    tracker.endSegment();
    StepCount steps = tracker.take().steps;
    for (Seconds& time : steps.times) {
        time *= condition.speed;
    }
    return steps;
}

class Scores {
public:
    explicit Scores(bool verbose) : m_verbose(verbose) {}

    void add(const Example& example, const Stretch& trial, const StepCount& steps) {
        const auto counted = static_cast<double>(steps.within(trial.span).times.size());
        const double cadence = 60.0 * counted / trial.span.length().count();
        bool wrong = cadence > 2.0;
        if (trial.steps == 0.0) {
            note(trial.kind, cadence);
        } else if (trial.steps) {
            const double accuracy = 100.0 * (1.0 - std::abs(counted - *trial.steps) / *trial.steps);
            wrong = accuracy < 97.0;
            note(trial.kind == "whole" ? "whole" : "accuracy", accuracy);
            if (trial.kind != "whole") {
                note("within 3", wrong ? 0.0 : 100.0);
            }
        } else {
            const Label& plausible = example.clip.labels[example.clip.labels.size() / 2];
            wrong = cadence < plausible.slowest || cadence > plausible.fastest;
            note("plausible", wrong ? 0.0 : 100.0);
        }
        if (wrong && m_verbose) {
            fmt::print("    {} {:g} {}: {:g} for {:g}\n", example.name, trial.span.start.count(), trial.kind, counted,
                       trial.steps.value_or(NAN));
        }
    }

    static constexpr std::array columns{"accuracy", "within 3", "whole", "still", "arms", "holter", "plausible"};

    void print(std::string_view name) {
        fmt::print("{:<22}", name);
        for (const char* column : columns) {
            fmt::print("{:>10.1f}", mean(m_values[column]));
        }
        fmt::print("\n");
    }

private:
    void note(const std::string& column, double value) { m_values[column].push_back(static_cast<float>(value)); }

    bool m_verbose;
    std::map<std::string, std::vector<float>> m_values;
};

} // namespace

void evaluate(const std::vector<Example>& corpus, std::span<const StrideModel> modelsByFold, bool verbose,
              WorkerPool& pool) {
    fmt::print("{:<22}", "people left out");
    for (const char* column : Scores::columns) {
        fmt::print("{:>10}", column);
    }
    fmt::print("\n");
    for (const Condition& condition : conditions()) {
        std::vector<StepCount> counts(corpus.size());
        pool.forEach(corpus.size(),
                     [&](std::size_t i) { counts[i] = count(corpus[i], condition, modelsByFold[corpus[i].fold]); });
        Scores scores(std::exchange(verbose, false));
        for (std::size_t i = 0; i < corpus.size(); ++i) {
            const Stretch allRest{{Seconds{}, Seconds(corpus[i].clip.labels.size())}, "holter", 0.0};
            for (const Stretch& trial : corpus[i].trials.empty() ? std::vector{allRest} : corpus[i].trials) {
                scores.add(corpus[i], trial, counts[i]);
            }
        }
        scores.print(condition.name);
    }
}

} // namespace ecgait::training
