#include "core/files/csv_cells.h"
#include "core/motion/gait.h"
#include "core/study/outputs/writers.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

const Legs& legsWithAFoot(const OutputSource& source) {
    require(source.recording().legs.contains(Place::LeftFoot) || source.recording().legs.contains(Place::RightFoot),
            "the recording has no sensor on a foot");
    return source.motion().legs;
}

std::string contactRow(std::string_view side, const Leg& leg, Footfall step) {
    std::string row = fmt::format("{:.3f},{},{:.3f}", step.contact.count(), side, step.toeOff.count());
    const auto stride =
        std::ranges::lower_bound(leg.strides, step.contact, {}, [](const Stride& each) { return each.span.end; });
    const bool endsOne = stride != leg.strides.end() && stride->span.end == step.contact;
    for (const PhaseMeasure& measure : phaseMeasures) {
        row += nextCell(endsOne ? (*stride).*measure.value : std::nullopt, measure.decimals());
    }
    return row + '\n';
}

} // namespace

void writeContacts(const OutputSource& source, OutputFile& file) {
    std::multimap<Seconds, std::string> rows;
    for (const auto& [side, leg] : legsWithAFoot(source).sides()) {
        for (const Footfall& step : leg->foot ? leg->foot->within(source.span()) : std::span<const Footfall>()) {
            rows.emplace(step.contact, contactRow(side, *leg, step));
        }
    }
    file.write("contact_s,foot,toe_off_s");
    for (const PhaseMeasure& measure : phaseMeasures) {
        file.write(',' + measure.keyWithUnit());
    }
    file.write("\n");
    for (const auto& row : rows) {
        file.write(row.second);
    }
}

void writePhases(const OutputSource& source, OutputFile& file) {
    const Legs& legs = legsWithAFoot(source);
    file.write("trial,start_s,end_s,measure,left_strides,left_mean,left_cv_percent,right_strides,right_mean,"
               "right_cv_percent,symmetry_percent\n");
    for (const Gait& trial : source.analysis.gaitTable(source.span(), source.stop)) {
        const Phases phases = legs.phasesWithin(trial.span);
        for (std::size_t i = 0; i < phaseMeasures.size(); ++i) {
            const PhaseMeasure& measure = phaseMeasures.at(i);
            const auto cells = [&measure](std::size_t strides, const PhaseFigure::Side& side) {
                return fmt::format(",{}{}{}", strides, nextCell(side.mean, measure.decimals()),
                                   nextCell(side.cvPercent, 1));
            };
            const PhaseFigure& figure = phases.figures.at(i);
            file.write(fmt::format("{},{:.3f},{:.3f},{}{}{}{}\n", csvText(trial.name), trial.span.start.count(),
                                   trial.span.end.count(), measure.keyWithUnit(),
                                   cells(phases.leftStrides, figure.left), cells(phases.rightStrides, figure.right),
                                   nextCell(figure.symmetryPercent, 1)));
        }
    }
}

void writeAngles(const OutputSource& source, OutputFile& file) {
    require(source.recording().legs.contains(Place::LeftThigh) || source.recording().legs.contains(Place::RightThigh),
            "the recording has no sensor on a thigh");
    const Legs& legs = source.motion().legs;
    require(!legs.left.thighInclination.empty() || !legs.right.thighInclination.empty(),
            "there are no angles: without a walk, nothing shows how the sensors sit");
    file.write("time_s,left_thigh_deg,right_thigh_deg,trunk_deg,left_hip_deg,right_hip_deg\n");
    const TimeSpan span = source.span();
    for (auto i = static_cast<std::int64_t>(std::ceil(span.start * angleRate - 0.5));; ++i) {
        const Seconds time = (static_cast<double>(i) + 0.5) / angleRate;
        if (time >= span.end) {
            break;
        }
        std::string cells;
        for (const Signal* angle : {&legs.left.thighInclination, &legs.right.thighInclination, &legs.trunkInclination,
                                    &legs.left.hipFlexion, &legs.right.hipFlexion}) {
            cells += nextCell(angleAt(*angle, time), 1);
        }
        if (cells.find_first_not_of(',') != std::string::npos) {
            file.write(fmt::format("{:.3f}{}\n", time.count(), cells));
        }
    }
}

} // namespace ecgait
