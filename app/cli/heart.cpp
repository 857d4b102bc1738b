#include "app/cli/heart.h"

#include <fmt/core.h>

namespace ecgait::cli {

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
    json["step_phase_histogram"] = std::ranges::max(heart.stepPhases) > 0 ? Json(heart.stepPhases) : Json();
    json["why_blank"] = reasons;
    return json;
}

void printHeart(const Heart& heart) {
    fmt::print("\n");
    printRow("Heart", fmt::format("{:g} to {:g} s", heart.span.start.count(), heart.span.end.count()));
    for (const HeartColumn& column : heartColumns()) {
        const HeartValue& figure = heart.*column.value;
        if (figure.value || column.value == &Heart::rmssd) {
            printRow(fmt::format("  {}", column.title),
                     figure.value ? fmt::format("{:.{}f} {}", *figure.value, column.decimals, column.unit)
                                  : fmt::format("none: {}", figure.whyBlank));
        }
    }
}

} // namespace ecgait::cli
