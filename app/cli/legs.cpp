#include "app/cli/legs.h"

#include <fmt/core.h>

namespace ecgait::cli {
namespace {

std::string figureInWords(std::optional<double> value, int decimals, std::string_view unit) {
    return value ? fmt::format("{:.{}f} {}", *value, decimals, unit) : "-";
}

void printPhases(const Phases& phases, const Gait& trial) {
    constexpr std::string_view columns = "{:<9}{:<10}{:<9}{:<10}{}";
    fmt::print("\n");
    printRow("Gait phases", fmt::format("{}{}{:g} to {:g} s; {} left and {} right strides", printable(trial.name),
                                        trial.name.empty() ? "" : ", ", trial.span.start.count(),
                                        trial.span.end.count(), phases.leftStrides, phases.rightStrides));
    printRow("", fmt::format(columns, "left", "CV", "right", "CV", "symmetry index"));
    for (std::size_t i = 0; i < phaseMeasures.size(); ++i) {
        const PhaseMeasure& measure = phaseMeasures.at(i);
        const auto& [left, right, symmetry] = phases.figures.at(i);
        const std::string_view unit = measure.isTime ? "s" : "%";
        printRow(fmt::format("  {}", measure.title),
                 fmt::format(columns, figureInWords(left.mean, measure.decimals(), unit),
                             figureInWords(left.cvPercent, 1, "%"), figureInWords(right.mean, measure.decimals(), unit),
                             figureInWords(right.cvPercent, 1, "%"), figureInWords(symmetry, 1, "%")));
    }
}

} // namespace

void printLegs(const Legs& legs, TimeSpan span, const std::vector<Gait>& trials) {
    for (const auto& [side, leg] : legs.sides()) {
        const std::string_view title = leg == &legs.left ? "Left" : "Right";
        if (leg->foot && !leg->foot->watched.empty()) {
            printRow(
                fmt::format("{} foot", title),
                fmt::format("{} contacts, from its {}", leg->foot->within(span).size(), nameOf(leg->foot->source)));
        }
        if (const std::optional<float> thigh = medianAngle(leg->thighInclination, span)) {
            const std::optional<float> hip = medianAngle(leg->hipFlexion, span);
            printRow(fmt::format("{} thigh", title),
                     fmt::format("median inclination {:.0f} degrees{}", *thigh,
                                 hip ? fmt::format(", hip flexion {} degrees", std::lround(*hip)) : ""));
        }
    }
    for (const Gait& trial : trials) {
        if (const Phases phases = legs.phasesWithin(trial.span); phases.leftStrides + phases.rightStrides > 0) {
            printPhases(phases, trial);
        }
    }
}

} // namespace ecgait::cli
