#include "app/common/arguments.h"

#include "core/files/tracks.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

constexpr int exitFailed = 1;
constexpr int exitWrongUsage = 2;

/// From "left-foot=5,6,7". `count` is that of the columns, if it is fixed.
std::pair<Place, std::vector<int>> columnsAtPlace(std::string_view text, std::span<const Place> places,
                                                  std::optional<std::size_t> count, const std::string& usage) {
    std::string_view rest = text;
    std::string key = lowered(trimmed(cutAt(rest, "=:")));
    std::ranges::replace_if(
        key, [](char c) { return c == '_' || c == ' '; }, '-');
    const auto place = std::ranges::find_if(places, [&](Place each) { return keyOf(each) == key; });
    std::vector<int> columns;
    while (!rest.empty()) {
        const double number = toNumber(trimmed(cutAt(rest, ","))).value_or(0.0);
        const bool isColumn = number >= 1.0 && number <= limits::mostChannels && number == std::floor(number);
        columns.push_back(isColumn ? static_cast<int>(number) : noSuchColumn);
    }
    if (place == places.end() || columns.empty() || columns.size() != count.value_or(columns.size()) ||
        columns.size() > mostSites || std::ranges::count(columns, noSuchColumn) > 0) {
        throw Error(fmt::format("{}, not \"{}\"", usage, printable(text)));
    }
    return {*place, columns};
}

void addLegOptions(CLI::App& command, ReadOptions& read, const std::string& group) {
    const auto addAxes = [&read](const std::string& text) {
        const auto [place, axes] = columnsAtPlace(text, legPlaces, 3,
                                                  "--leg-columns needs left-thigh, right-thigh, left-foot or "
                                                  "right-foot and three columns, as in left-foot=5,6,7");
        if (!read.legColumns.emplace(place, std::array{axes[0], axes[1], axes[2]}).second) {
            throw Error(fmt::format("--leg-columns names {} twice", keyOf(place)));
        }
    };
    const auto addPressure = [&read](const std::string& text) {
        const auto [place, columns] =
            columnsAtPlace(text, std::array{Place::LeftFoot, Place::RightFoot}, std::nullopt,
                           "--pressure-columns needs left-foot or right-foot and its columns, as in left-foot=8,9");
        if (!read.pressureColumns.emplace(place, columns).second) {
            throw Error(fmt::format("--pressure-columns names {} twice", keyOf(place)));
        }
    };
    for (CLI::Option* option :
         {addText(command, "--leg-columns", "PLACE=X,Y,Z",
                  "The accelerometer at left-thigh, right-thigh, left-foot or right-foot; once for each", addAxes),
          addText(command, "--pressure-columns", "PLACE=N,...",
                  "The pressure under left-foot or right-foot; once for each", addPressure)}) {
        option->trigger_on_parse()->group(group);
    }
}

} // namespace

CLI::Option* addText(CLI::App& command, const std::string& name, const std::string& type, const std::string& help,
                     const UseText& use) {
    return command.add_option_function<std::string>(name, use, help)->type_name(type);
}

CLI::Option* addEither(CLI::App& command, const std::string& name, const std::string& type, const std::string& help,
                       const std::array<std::string, 2>& words, const UseText& use) {
    return addText(command, name, type, help, [name, words, use](const std::string& text) {
        if (text != words[0] && text != words[1]) {
            throw Error(fmt::format("{} must be {} or {}, not \"{}\"", name, words[0], words[1], printable(text)));
        }
        use(text);
    });
}

CLI::Option* addNumber(CLI::App& command, const std::string& name, const std::string& type, const std::string& help,
                       Bounds bounds, const std::function<void(double)>& use) {
    return addText(command, name, type, help, [name, bounds, use](const std::string& text) {
        const std::optional<double> value = toNumber(text);
        if (!value || *value < bounds.lowest || *value > bounds.highest ||
            (bounds.whole && *value != std::floor(*value))) {
            throw Error(fmt::format("{} must be a {}number from {:.10g} to {:.10g}, not \"{}\"", name,
                                    bounds.whole ? "whole " : "", bounds.lowest, bounds.highest, printable(text)));
        }
        use(*value);
    });
}

void addTableOptions(CLI::App& command, TableFormat& format) {
    for (const TablePart& part : tableParts()) {
        CLI::Option* option = command.add_option("--" + part.key, format.*part.value, part.help);
        option->type_name(part.key == "first-row" ? "N" : "TEXT")->group("Overruling how a table is read");
        if (!part.takesOthers) {
            option->check(CLI::IsMember(part.choices).description(""));
        }
    }
}

void addReadOptions(CLI::App& command, ReadOptions& read) {
    addTableOptions(command, read.table);
    const std::string group = "Reading the file";
    addNumber(command, "--rate", "HZ", "The ECG's sample rate, where the file does not tell it or tells it wrong",
              {limits::lowestRate.count(), limits::highestRate.count()}, [&](double hz) { read.rate = Hertz(hz); })
        ->group(group);
    CLI::Option* column =
        addNumber(command, "--ecg-column", "N", "The ECG's column or channel, counted from 1",
                  {1, limits::mostChannels, true}, [&](double number) { read.ecgColumn = static_cast<int>(number); });
    column->group(group);
    command.add_option("--ecg-channel", read.ecgChannel, "The ECG's label")
        ->type_name("LABEL")
        ->group(group)
        ->excludes(column);
    const auto addUnit = [&](const std::string& name, const std::string& units, std::optional<std::string>& unit,
                             bool (*isKnown)(std::string_view)) {
        addText(command, name, "UNIT", units, [name, units, &unit, isKnown](const std::string& text) {
            if (!isKnown(text)) {
                throw Error(fmt::format("{} must be {}, not \"{}\"", name, units, printable(text)));
            }
            unit = text;
        })->group(group);
    };
    addUnit("--ecg-unit", "V, mV, uV or counts", read.ecgUnit,
            [](std::string_view unit) { return unit == "counts" || millivoltsPer(unit); });
    command.add_option("--acc-columns", read.accelerationColumns, "The accelerometer's columns or channels")
        ->delimiter(',')
        ->type_name("X,Y,Z")
        ->group(group);
    addUnit("--acc-unit", "g, mg or m/s2", read.accelerationUnit,
            [](std::string_view unit) { return gPer(unit).has_value(); });
    command
        .add_option("--acc-file", read.accelerationFile,
                    "A table or JSON file with the accelerometer, on the ECG's clock")
        ->type_name("FILE")
        ->group(group);
    addLegOptions(command, read, group);
    command.add_option("--part", read.part, "The file in an archive, or the sheet of a workbook")
        ->type_name("NAME")
        ->group(group);
    const auto setDateOrder = [&read](const std::string& order) {
        read.dateOrder = order == "dmy" ? DateOrder::DayFirst : DateOrder::MonthFirst;
    };
    addEither(command, "--date-order", "ORDER", "dmy or mdy, for dates such as 3/5/2024", {"dmy", "mdy"}, setDateOrder)
        ->group(group);
}

CLI::Option* addSourceOptions(CLI::App& command, SourceAddress& source, double& speed) {
    CLI::Option* option = addText(command, "--source", "SOURCE",
                                  "demo, demo:legs, replay:FILE, ble:ADDRESS, serial:PORT, capture:FILE or lsl:NAME",
                                  [&](const std::string& text) { source = SourceAddress::parse(text); });
    addNumber(command, "--speed", "X", "Hurry the source by this factor [1]", {0.1, 10000},
              [&](double factor) { speed = factor; });
    return option;
}

std::optional<int> parseArguments(CLI::App& app, int argc, char** argv, const std::function<void()>& check) {
    app.set_version_flag("--version", app.get_name() + " " ECGAIT_VERSION);
    try {
        app.parse(argc, argv);
        if (check) {
            check();
        }
    } catch (const CLI::Success& done) {
        return app.exit(done);
    } catch (const std::runtime_error& error) {
        fmt::print(stderr, "{}: {} (see --help)\n", app.get_name(), printable(error.what()));
        return exitWrongUsage;
    }
    return std::nullopt;
}

int runReportingErrors(const char* program, const std::function<int()>& body) noexcept {
    try {
        return body();
    } catch (const std::bad_alloc&) {
        std::cerr << program << ": there is not enough memory\n";
    } catch (const std::exception& error) {
        std::cerr << program << ": " << printable(error.what()) << '\n';
    }
    return exitFailed;
}

} // namespace ecgait
