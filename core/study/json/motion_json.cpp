#include "core/study/json/motion_json.h"

#include "core/motion/gait.h"
#include "core/signal/text.h"

#include <fmt/core.h>

namespace ecgait {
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

Json legsAsJson(const Legs& legs, TimeSpan span, const std::vector<Gait>& trials) {
    Json json;
    for (const auto& [side, leg] : legs.sides()) {
        json[std::string(side)] = legAsJson(*leg, span);
    }
    json["phases"] = listOf(legs.left.foot || legs.right.foot ? std::span(trials) : std::span<const Gait>(),
                            [&](const Gait& trial) { return phasesAsJson(legs.phasesWithin(trial.span), trial); });
    return json;
}

Json gaitAsJson(const Gait& gait) {
    Json row = spanToJson(gait.span);
    row["trial"] = gait.name.empty() ? Json() : Json(printable(gait.name));
    for (const GaitColumn& column : gaitColumns()) {
        row[std::string(column.key)] = roundedTo(column.decimals, gait.*column.value);
    }
    return row;
}

Json impactsAsJson(std::span<const Impact> impacts) {
    return {{"times_s", listOf(impacts, [](const Impact& impact) { return timeToJson(impact.main.time); })},
            {"heights_g", listOf(impacts, [](const Impact& impact) { return roundedTo(3, impact.main.value); })}};
}

} // namespace

Json motionAsJson(const RecordingAnalysis& analysis, TimeSpan span) {
    const Recording& recording = analysis.recording();
    const Motion& motion = *analysis.motion();
    Json json;
    json["activity"] = listOf(joinedWithin(motion.activity, span), [](const ActivitySpan& each) {
        Json row = spanToJson(each.span);
        row["label"] = nameOf(each.activity);
        return row;
    });
    const PerActivity<std::optional<double>> totals = timeInActivities(motion, recording, span);
    for (const Activity activity : allActivities) {
        json["activity_totals_s"][std::string(nameOf(activity))] = roundedTo(3, totals[activity]);
    }
    json["impacts"] = recording.acceleration.empty() ? Json() : impactsAsJson(impactsWithin(motion.impacts, span));
    const std::vector<Gait> trials = analysis.gaitTable(span);
    json["gait"] = listOf(trials, gaitAsJson);
    json["legs"] = recording.legs.empty() ? Json() : legsAsJson(motion.legs, span, trials);
    return json;
}

Json heartAsJson(const Heart& heart) {
    Json json;
    Json reasons = Json::object();
    for (const HeartColumn& column : heartColumns()) {
        const HeartValue& figure = heart.*column.value;
        json[std::string(column.key)] = figure.value && column.decimals == 0 ? Json(std::llround(*figure.value))
                                                                             : roundedTo(column.decimals, figure.value);
        if (!figure.value) {
            reasons[std::string(column.key)] = figure.whyBlank;
        }
    }
    const bool hasPhases = std::ranges::max(heart.stepPhases) > 0;
    json["step_phase_histogram"] = hasPhases ? Json(heart.stepPhases) : Json();
    if (!hasPhases) {
        reasons["step_phase_histogram"] =
            "no step that an accelerometer or the feet have timed falls between normal beats";
    }
    json["why_blank"] = reasons;
    return json;
}

} // namespace ecgait
