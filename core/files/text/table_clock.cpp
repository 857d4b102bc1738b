#include "core/files/leg_channels.h"
#include "core/files/text/table.h"

namespace ecgait {
namespace {

/// 0 for no clock. Row numbers are the last resort.
int clockRank(const Table& table, std::size_t index) {
    const Column& column = table.columns[index];
    const ChannelInfo& channel = table.channels[index];
    const bool isNumber = column.kind == Column::Kind::Number;
    const bool isTime = !isNumber || saysTime(channel.label) || (secondsPer(channel.unit) && column.rises());
    const bool mayTimeEcg = saysTime(channel.label) || channel.label.ends_with(" 1"); // as the first of JSON's pairs
    const bool isEcg = matches<"e[ck]g">(channel.label) && !(mayTimeEcg && column.rises());
    const bool isOther = millivoltsPer(channel.unit) || isLegSignal(channel) || matches<"(?<![a-z])rr">(channel.label);
    if (column.kind == Column::Kind::Text || (isNumber && (isEcg || isOther))) {
        return 0;
    }
    if (isTime) {
        // The accelerometer's times count only for its rows beside the ECG's, which have no file's name.
        const int ofOwnSensor = matches<"acc(?!u)">(channel.label) == (table.isMotion && table.name.empty()) ? 3 : 0;
        return !column.rises() ? 2 : ofOwnSensor + (!isNumber ? 4 : (secondsPer(channel.unit) ? 6 : 5));
    }
    return table.columns.size() == 1 || !column.rises() ? 0 : (column.countsRows() ? 1 : (index < 2 ? 3 : 0));
}

/// A board's counter starts again at a round number, and shows the samples that were lost. 0 if it is no such counter.
double wrapOf(const Column& column, std::string_view label) {
    constexpr std::array wraps{16.0, 100.0, 128.0, 256.0, 1000.0, 1024.0};
    const double last = std::ranges::max(column.head);
    const bool wrapsRound = std::ranges::count(wraps, last + 1.0) > 0 && column.steps(-last, -last) > 0;
    return wrapsRound && matches<"seq|count">(label) ? last + 1.0 : 0.0;
}

/// It is then read by itself. Times that keep pace with the ECG's, in whatever unit, say that the rows are shared.
void setApartAxesWithOwnTimes(Table& table) {
    const std::size_t own =
        indexWhere(table.channels | std::views::transform(&ChannelInfo::label), matches<"acc.*time|time.*acc">);
    const auto paceOf = [&columns = table.columns](std::size_t i) {
        return i < columns.size() && columns[i].head.size() > 50 ? std::log10(columns[i].head[50] - columns[i].head[0])
                                                                 : NAN;
    };
    if (std::abs(std::remainder(paceOf(own) - paceOf(table.clock.value_or(own)), 3.0)) > 0.05 && !table.isMotion &&
        !table.options.accelerationColumns && std::ranges::any_of(table.channels, namesEcg, &ChannelInfo::label)) {
        table.acceleration = table.rows;
        std::ranges::for_each(table.channels,
                              [](auto& each) { each.isSignal &= !matches<R"(acc|^a?[xyz]\b)">(each.label); });
    }
}

} // namespace

bool saysTime(std::string_view label) {
    return matches<"^(?:t|date)$|time|zeit|temps|ti?empo|tijd|czas|ремя|時間|时间|stamp|elapsed|clock">(label);
}

void findClock(Table& table) {
    int best = 0;
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        ChannelInfo& channel = table.channels[i];
        const Column& column = table.columns[i];
        const int rank = clockRank(table, i);
        channel.isSignal &= rank == 0 && !(table.isMotion && table.name.empty() && namesEcg(channel.label)) &&
                            !matches<"^(?:type?|kind|(?:sensor_|device_)?id|record|stream)$">(channel.label);
        if (rank > best) {
            best = rank;
            table.clock = i;
            table.counterWrap = rank == 1 ? wrapOf(column, channel.label) : 0.0;
        }
        // A marker's number changes seldom, and a measured trigger line does not.
        const bool isSparse = column.steps(-HUGE_VAL, HUGE_VAL) < column.head.size() / 10;
        const bool risesSeldom = column.stepsUp() <= 2 + column.head.size() / 50;
        pushIf(table.markers, namesMarkerColumn(channel.label) && (isSparse || risesSeldom), i);
    }
    setApartAxesWithOwnTimes(table);
}

} // namespace ecgait
