#include "core/files/step_file.h"

#include "core/files/read_options.h"
#include "core/files/text/cells.h"
#include "core/files/text/named_rows.h"
#include "core/signal/text.h"

#include <fmt/format.h>

namespace ecgait {
namespace {

/// A bare list has no line of names, so it gets one.
std::vector<NamedRow> rowsOfList(const std::string& text) {
    std::vector<NamedRow> rows = readNamedRows("time_s\n" + text, {"time_s"}, {}, OtherColumns::Ignored);
    for (NamedRow& row : rows) {
        --row.line;
    }
    return rows;
}

std::vector<Seconds> stepsIn(const std::string& text, Seconds recordingLength) {
    constexpr std::array<std::string_view, 7> names{"time_s",  "contact_s", "step_times_s", "time_(s)",
                                                    "time_ms", "time_(ms)", "time"};
    const auto* named = std::ranges::find_if(names, [&](std::string_view name) { return hasHeading(text, {name}); });
    std::string_view rest = trimmed(text);
    if (named == names.end() && !rest.starts_with('#') && !isNumberCell(trimmed(cutAt(rest, "\n")))) {
        throw Error("it needs one time in seconds on each line, or a column time_s");
    }
    const std::string_view column = named == names.end() ? names[0] : *named;
    const double perSecond = holds(column, "ms") ? 1000.0 : 1.0;
    std::vector<Seconds> times;
    for (NamedRow& row :
         named == names.end() ? rowsOfList(text) : readNamedRows(text, {column}, {}, OtherColumns::Ignored)) {
        if (std::string& cell = row.cells[std::string(column)]; perSecond == 1.0 && !holds(cell, ".")) {
            cell = replaced(cell, ",", "."); // nobody times steps in whole seconds, so "1,250" has decimals
        }
        row.pointMayGroup = row.pointMayGroup && perSecond > 1.0;
        // What lies far outside is refused, as it is on another clock or in another unit.
        const double most = perSecond * (recordingLength.count() + 60.0);
        if (const std::optional<double> time = row.number(column, -most, most)) {
            times.emplace_back(*time / perSecond);
        }
    }
    std::ranges::sort(times);
    constexpr Seconds quickestStep{0.15};
    if (const auto twin = std::ranges::adjacent_find(times, [&](Seconds a, Seconds b) { return b - a < quickestStep; });
        twin != times.end()) {
        throw Error(fmt::format("the times {:g} and {:g} s are too close for two steps; list each step once",
                                twin[0].count(), twin[1].count()));
    }
    std::erase_if(times, [&](Seconds time) { return time < Seconds{} || time > recordingLength; });
    if (times.empty()) {
        throw Error("it has no step within the recording; the times must count from the recording's start");
    }
    return times;
}

} // namespace

std::vector<Seconds> readStepFile(const std::filesystem::path& path, Seconds recordingLength) {
    return withFileName(path.string(), [&] { return stepsIn(readSmallText(InputFile(path)), recordingLength); });
}

} // namespace ecgait
