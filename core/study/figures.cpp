#include "core/study/figures.h"

#include "core/signal/text.h"

#include <fmt/format.h>

namespace ecgait {
namespace {

using Value = std::optional<double>;
using Result = const TrialResult&;

Value counted(std::optional<std::size_t> count) { return count ? Value(static_cast<double>(*count)) : Value(); }

std::vector<Figure> countFigures() {
    return {
        {"duration_s", "Length", "s", "From the trial's start to its end", 3,
         [](Result r) { return r.trial.span.length().count(); }},
        {"steps", "Steps", "steps", "The tracker's count with your corrections; tracker_steps is the automatic one", 0,
         [](Result r) {
             return counted(r.counts->corrected ? r.counts->corrected->steps : r.counts->ecg[defaultMethod]);
         },
         true},
        {"reference_steps", "Reference", "steps", "The automatic count that the methods are judged against", 0,
         [](Result r) { return r.reference(); }, true},
        {"corrected_reference_steps", "Corrected reference", "steps", "The reference with your corrections", 0,
         [](Result r) {
             return r.counts->corrected && !r.isByEye() ? counted(r.counts->corrected->referenceSteps) : r.reference();
         }},
        {"counted_steps", "By eye", "steps", "Counted by eye, or given in a table of trials", 0,
         [](Result r) { return r.trial.countedSteps; }},
        {"corrections", "Corrections", "edits", "The stretches, beats and reference steps that you have corrected", 0,
         [](Result r) { return counted(r.counts->corrected ? r.counts->corrected->edits : 0); }},
        {"left_out_s", "Left out", "s", "The time that you have left out of the corrected figures", 1,
         [](Result r) { return r.counts->corrected ? r.counts->corrected->leftOut.count() : 0.0; }},
        {"reference_doubtful_percent", "Reference in doubt", "% of time",
         "The time in motion in which the accelerometer speaks against its own count; 20 or more is doubtful", 1,
         [](Result r) {
             return r.referenceSource() == StepReference::Accelerometer ? Value(r.counts->referenceDoubt.percent())
                                                                        : Value();
         }},
        {"beats", "Beats", "beats", "Those in the time with a clear heart; blank if that is under half of the trial", 0,
         [](Result r) { return counted(r.counts->beats); }},
    };
}

void addMethod(std::vector<Figure>& figures, Method method) {
    const auto add = [&](std::string_view key, std::string_view title, std::string unit, std::string_view meaning,
                         int decimals, auto value) {
        figures.push_back({fmt::format("{}_{}", replaced(std::string(nameOf(method)), "-", "_"), key),
                           fmt::format("{}, {}", titleOf(method), title), std::move(unit),
                           fmt::format("{}: {}", titleOf(method), meaning), decimals,
                           [method, value](Result r) { return r.counts->ecg[method] ? Value(value(r)) : Value(); }});
    };
    const auto compared = [method](std::size_t Comparison::*steps) {
        return [method, steps](Result r) {
            const Comparison& with = r.counts->withReference[method];
            return with.time > Seconds{} ? counted(with.*steps) : Value();
        };
    };
    add("steps", "steps", "steps", "the automatic count", 0,
        [method](Result r) { return counted(r.counts->ecg[method]); });
    add("accuracy_percent", "accuracy", "%", "100 × (1 − |steps − reference| / reference), from the automatic counts",
        2, [method](Result r) { return r.accuracyPercent(method); });
    add("missed_steps", "missed", "steps", "too few steps, summed over windows of 10 s", 0,
        compared(&Comparison::missed));
    add("extra_steps", "extra", "steps", "too many steps, summed over windows of 10 s", 0,
        compared(&Comparison::extra));
    if (infoOf(method).caveat == Caveat::Doubt) {
        const auto intervalEnd = [method](bool isUpper) {
            return [=](Result r) {
                const std::optional<std::size_t> steps = r.counts->ecg[method];
                const auto [fewest, most] = r.counts->doubt.interval(steps.value_or(0));
                return steps ? counted(isUpper ? most : fewest) : Value();
            };
        };
        add("fewest_steps", "at least", "steps", "the lower end of an interval that holds nine in ten true counts", 0,
            intervalEnd(false));
        add("most_steps", "at most", "steps", "its upper end", 0, intervalEnd(true));
        add("doubtful_percent", "in doubt", "% of time", "the time unsure or without a usable ECG", 1,
            [](Result r) { return r.counts->doubt.percent(); });
    } else {
        add("steps_at_rest", "at rest", "steps", "those counted while the tracker is sure of rest", 0,
            [method](Result r) { return counted(r.counts->atRest[method].steps); });
    }
}

void addGait(std::vector<Figure>& figures) {
    for (const GaitColumn& column : gaitColumns()) {
        figures.push_back({std::string(column.key), std::string(column.title), std::string(column.unit),
                           std::string(column.meaning), column.decimals,
                           [&column](Result r) { return r.motion ? r.motion->gait.*column.value : Value(); },
                           column.value == &Gait::cadence || column.value == &Gait::meanHeartBpm});
    }
    for (const Activity activity : allActivities) {
        figures.push_back({fmt::format("{}_s", nameOf(activity)), fmt::format("Time {}", nameOf(activity)), "s",
                           fmt::format("The time spent {}; blank if the sensors cannot tell", nameOf(activity)), 1,
                           [activity](Result r) { return r.motion ? r.motion->seconds[activity] : Value(); }});
    }
}

void addHeart(std::vector<Figure>& figures) {
    for (const HeartColumn& column : heartColumns()) {
        if (column.value != &Heart::meanBpm && column.value != &Heart::coveragePercent) { // the gait has these
            figures.push_back(
                {std::string(column.key), std::string(column.title), std::string(column.unit),
                 std::string(column.meaning), column.decimals,
                 [&column](Result r) { return r.motion ? (r.motion->heart.*column.value).value : Value(); },
                 column.value == &Heart::rmssd});
        }
    }
}

void addPhases(std::vector<Figure>& figures) {
    const auto add = [&figures](std::string key, std::string title, std::string unit, int decimals, auto value) {
        std::string meaning = title + ", from the sensors on the feet";
        figures.push_back(
            {std::move(key), std::move(title), std::move(unit), std::move(meaning), decimals,
             [value](Result r) { return r.motion && r.motion->phases ? value(*r.motion->phases) : Value(); }});
    };
    add("left_strides", "Left strides", "strides", 0, [](const Phases& all) { return counted(all.leftStrides); });
    add("right_strides", "Right strides", "strides", 0, [](const Phases& all) { return counted(all.rightStrides); });
    for (std::size_t i = 0; i < phaseMeasures.size(); ++i) {
        const PhaseMeasure& measure = phaseMeasures.at(i);
        for (const auto& [name, side] :
             {std::pair("left", &PhaseFigure::left), std::pair("right", &PhaseFigure::right)}) {
            add(fmt::format("{}_{}", name, measure.keyWithUnit()), fmt::format("{}, {} mean", measure.title, name),
                measure.isTime ? "s" : "%", measure.decimals(),
                [i, of = side](const Phases& all) { return (all.figures.at(i).*of).mean; });
            add(fmt::format("{}_{}_cv_percent", name, measure.key),
                fmt::format("{}, {} coefficient of variation", measure.title, name), "%", 1,
                [i, of = side](const Phases& all) { return (all.figures.at(i).*of).cvPercent; });
        }
        add(fmt::format("{}_symmetry_percent", measure.key),
            fmt::format("{}, left less right over their mean", measure.title), "%", 1,
            [i](const Phases& all) { return all.figures.at(i).symmetryPercent; });
    }
}

} // namespace

std::string Figure::textOf(const TrialResult& result) const {
    const Value value = result.counts ? of(result) : Value();
    return value ? fmt::format("{:.{}f}", *value, decimals) : "";
}

const std::vector<Figure>& allFigures() {
    static const std::vector<Figure> table = [] {
        std::vector<Figure> figures = countFigures();
        addGait(figures);
        addHeart(figures);
        for (const Method method : allMethods) {
            addMethod(figures, method);
        }
        addPhases(figures);
        return figures;
    }();
    return table;
}

const Figure& figureNamed(std::string_view key) {
    return allFigures().at(
        static_cast<std::size_t>(std::ranges::find(allFigures(), key, &Figure::key) - allFigures().begin()));
}

std::vector<const Figure*> mainFigures() {
    std::vector<const Figure*> main;
    for (const Figure& figure : allFigures()) {
        if (figure.isMain) {
            main.push_back(&figure);
        }
    }
    return main;
}

} // namespace ecgait
