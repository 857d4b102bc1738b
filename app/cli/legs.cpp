#include "app/cli/legs.h"

#include <fmt/core.h>

namespace ecgait::cli {
namespace {

Json eventsAsJson(const Footfalls& foot, Seconds Footfall::*event, TimeSpan span) {
    Json times = Json::array();
    for (const Footfall& step : foot.steps) {
        if (span.contains(step.*event)) {
            times.push_back(timeToJson(step.*event));
        }
    }
    return times;
}

Json legAsJson(const Leg& leg, TimeSpan span) {
    Json json{{"contact_times_s", nullptr},
              {"toe_off_times_s", nullptr},
              {"contacts_from", nullptr},
              {"unknown", nullptr},
              {"median_thigh_deg", roundedTo(1, medianAngle(leg.thighInclination, span))},
              {"median_hip_deg", roundedTo(1, medianAngle(leg.hipFlexion, span))}};
    if (leg.foot) {
        json["contact_times_s"] = eventsAsJson(*leg.foot, &Footfall::contact, span);
        json["toe_off_times_s"] = eventsAsJson(*leg.foot, &Footfall::toeOff, span);
        json["contacts_from"] = nameOf(leg.foot->source);
        json["unknown"] = listOf(StepCount{{}, leg.foot->watched}.unknownIn(span), spanToJson);
    }
    return json;
}

Json phasesAsJson(const Phases& phases, const Gait& trial) {
    Json json{{"start_s", timeToJson(trial.span.start)},
              {"end_s", timeToJson(trial.span.end)},
              {"trial", trial.name.empty() ? Json() : Json(printable(trial.name))},
              {"left", {{"strides", phases.leftStrides}}},
              {"right", {{"strides", phases.rightStrides}}}};
    for (std::size_t i = 0; i < phaseMeasures.size(); ++i) {
        const PhaseMeasure& measure = phaseMeasures.at(i);
        const PhaseFigure& figure = phases.figures.at(i);
        for (const auto& [name, side] : {std::pair("left", figure.left), std::pair("right", figure.right)}) {
            json[name][measure.keyWithUnit()] = roundedTo(measure.decimals(), side.mean);
            json[name][fmt::format("{}_cv_percent", measure.key)] = roundedTo(1, side.cvPercent);
        }
        json["symmetry_percent"][std::string(measure.key)] = roundedTo(1, figure.symmetryPercent);
    }
    return json;
}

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

Json legsAsJson(const Legs& legs, TimeSpan span, const std::vector<Gait>& trials) {
    Json json;
    for (const auto& [side, leg] : legs.sides()) {
        json[std::string(side)] = legAsJson(*leg, span);
    }
    json["phases"] = listOf(legs.left.foot || legs.right.foot ? std::span(trials) : std::span<const Gait>(),
                            [&](const Gait& trial) { return phasesAsJson(legs.phasesWithin(trial.span), trial); });
    return json;
}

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
