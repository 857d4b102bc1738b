// A packet is an object with a `Timestamp` in milliseconds, that of its first sample, and `Samples` or `ArrayAcc`.
#include "core/files/json/json_reader.h"
#include "core/files/text/table.h"
#include "core/files/time_axis.h"
#include "core/signal/sensor_scales.h"
#include "core/signal/text.h"

#include <cmath>

namespace ecgait {
namespace {

/// Of the first field whose name starts and ends so, in any case.
std::vector<double> numbersIn(const JsonList& list, std::string_view start, std::string_view end) {
    const auto field = std::ranges::find_if(list.fields, [&](const JsonList::Field& each) {
        return each.name.starts_with(start) && lowered(each.name).ends_with(end);
    });
    std::vector<double> numbers(list.rows);
    std::string_view bytes = field == list.fields.end() ? std::string_view() : field->cells.bytes;
    std::ranges::generate(numbers, [&] { return toNumber(StoredCells::take(bytes)).value_or(NAN); });
    std::ranges::replace_if(
        numbers, [](double value) { return std::abs(value) > 10.0 * limits::largestValue; }, NAN);
    return numbers;
}

Signal signalOf(const JsonDocument& document, const JsonList& list, SampleBlock rows, std::optional<Hertz> rate,
                std::vector<std::string>& notes) {
    const std::vector<double> times = numbersIn(
        document.lists[list.parent], list.keyInParent.substr(0, list.keyInParent.rfind(' ') + 1), "timestamp");
    std::vector<double> stamps;
    for (const JsonList::Run& run : list.runs) {
        stamps.insert(stamps.end(), std::min<std::size_t>(run.length, 1), times[run.parentRow] / 1000.0);
        stamps.insert(stamps.end(), std::max<std::size_t>(run.length, 1) - 1, NAN);
    }
    rows.values.resize(stamps.size() * rows.channels());
    const bool hasTimes = usualStep(stamps).has_value();
    if (!hasTimes && !rate) {
        throw NeedsChoice(Error("the packets' stamps do not tell the rate", Remedy::GiveRate), {{"Samples", "mV"}});
    }
    if (hasTimes && rate) {
        notes.emplace_back("the rate given was ignored: this file's own times hold");
    }
    return signalOnSegments(std::move(rows),
                            hasTimes ? segmentsOfStamps(stamps, notes)
                                     : std::vector{RowSegment{0, stamps.size(), {}, rate.value_or(Hertz())}});
}

std::vector<float> scaled(const std::vector<double>& numbers, double factor) {
    std::vector<float> values(numbers.size());
    std::ranges::transform(numbers, values.begin(),
                           [factor](double value) { return static_cast<float>(value * factor); });
    return values;
}

} // namespace

bool isFromMovesense(const JsonDocument& document) {
    return std::ranges::any_of(document.lists, [&](const JsonList& list) {
        const auto isStamp = [](const JsonList::Field& field) { return field.name.ends_with("Timestamp"); };
        return holdsAny(list.name + ' ', {"Meas ", "MeasECG", "MeasAcc", "MeasIMU", "ArrayAcc", "ArrayGyro"}) ||
               (list.name.ends_with("Samples") && std::ranges::any_of(document.lists[list.parent].fields, isStamp));
    });
}

StampedRecording readMovesense(const JsonDocument& document, const ReadOptions& options) {
    Recording recording{.format = "movesense",
                        .ecgOrigin = "the ECG packets",
                        .accelerationOrigin = "ArrayAcc",
                        .timing = "the packets' stamps"};
    for (const JsonList& list : document.lists) {
        const std::string name = lowered(list.name);
        if (name.ends_with("samples") && !list.runs.empty() && list.fields.size() == 1 && list.fields[0].name.empty() &&
            recording.ecg.empty() &&
            (holds(name, "ecg") || name == "samples" || name == "data samples" || name == "body samples")) {
            // "mV" streams hold whole microvolts, or millivolts with decimals. A stray value must not decide which.
            const std::vector<double> numbers = numbersIn(list, "", "");
            const bool hasDecimals =
                2 * std::ranges::count_if(numbers,
                                          [](double value) { return std::abs(value - std::round(value)) > 0.0; }) >
                std::ranges::count_if(numbers, [](double value) { return std::abs(value) > 0.0; });
            const EcgScale scale =
                options.ecgUnit
                    ? ecgScale(*options.ecgUnit, recording.notes)
                    : EcgScale{Unit::Millivolts,
                               hasDecimals ? 1.0 : (holds(name, "mv") ? 1e-3 : movesenseMillivoltsPerCount)};
            recording.ecg =
                signalOf(document, list, {Stream::Ecg, scale.unit, {}, Hertz(1.0), scaled(numbers, scale.factor)},
                         options.rate, recording.notes);
        } else if (name.ends_with("arrayacc") && !list.runs.empty() && recording.acceleration.empty()) {
            const auto axis = [&](const char* letter) {
                return scaled(numbersIn(list, "", letter), 1.0 / standardGravity);
            };
            recording.acceleration = signalOf(
                document, list,
                {Stream::Acceleration, Unit::G, {}, Hertz(1.0), interleaved({axis("x"), axis("y"), axis("z")})}, {},
                recording.notes);
        }
        if (std::ranges::any_of(list.fields,
                                [](const JsonList::Field& field) { return field.name.ends_with("utcTime"); })) {
            const std::vector<double> relative = numbersIn(list, "", "relativetime");
            for (std::size_t row = 0; const double utc : numbersIn(list, "", "utctime")) {
                const double start = utc / 1e6 - relative[row++] / 1e3;
                recording.start = !recording.start && isEpochTime(start) ? StartTime{start, 0} : recording.start;
            }
        }
    }
    return {std::move(recording), {}, 1e-3};
}

} // namespace ecgait
