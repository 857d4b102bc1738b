#include "core/study/json/json_values.h"

#include <cmath>

namespace ecgait {

Json textOrNull(const std::string& text) { return text.empty() ? Json() : Json(text); }

Json roundedTo(int decimals, std::optional<double> value) {
    const double steps = std::pow(10.0, decimals);
    return value ? Json(std::round(*value * steps) / steps) : Json();
}

Json timeToJson(Seconds time) { return roundedTo(3, time.count()); }

Json spanToJson(TimeSpan span) { return {{"start_s", timeToJson(span.start)}, {"end_s", timeToJson(span.end)}}; }

Json trialToJson(const Trial& trial) {
    return {{"start_s", trial.span.start.count()},
            {"end_s", trial.span.end.count()},
            {"name", trial.name},
            {"speed_kmh", orNull(trial.speedKmh)},
            {"incline_percent", orNull(trial.inclinePercent)},
            {"tightness_percent", orNull(trial.tightnessPercent)},
            {"activity", textOrNull(trial.activity)},
            {"counted_steps", orNull(trial.countedSteps)},
            {"discarded", trial.isDiscarded},
            {"discard_reason", textOrNull(trial.discardReason)},
            {"columns", trial.columns}};
}

std::string jsonText(const Json& json) { return json.dump(-1, ' ', true, Json::error_handler_t::replace); }

} // namespace ecgait
