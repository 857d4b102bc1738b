#include "core/session/protocol.h"

#include "core/files/containers/users_table.h"
#include "core/files/csv_cells.h"
#include "core/files/text/named_rows.h"
#include "core/signal/activity.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace ecgait {
namespace {

struct BuiltIn {
    std::string_view name;
    std::string_view text;
};

constexpr std::array builtIns{
#include "protocols.inc"
};

constexpr std::size_t mostStages = 1000;

StageEnd endOf(const NamedRow& row) {
    using Kind = StageEnd::Kind;
    std::string text = lowered(row.text("until"));
    if (text.empty() || text == "operator" || text == "exhaustion") {
        return {text.empty() ? Kind::Time : (text == "operator" ? Kind::Operator : Kind::Exhaustion)};
    }
    const Kind kind = text.starts_with("below") ? Kind::HeartBelow : Kind::HeartAbove;
    text = replaced(replaced(text, kind == Kind::HeartBelow ? "below" : "above", ""), "bpm", "");
    const double bpm = toNumber(trimmed(text)).value_or(0.0);
    if (bpm < 30.0 || bpm > 250.0) {
        throw row.fault(fmt::format(
            R"(until must be operator, exhaustion, or such as "above 150 bpm" or "below 100 bpm", not "{}")",
            row.text("until")));
    }
    return {kind, bpm};
}

/// A column that was meant to steer the protocol must not pass for one of the user's own.
bool resemblesKnownColumn(std::string_view name) {
    constexpr std::array stems{"nam",  "activ", "spe",  "sped",  "kmh",   "km_h",     "km/h", "mph",
                               "pace", "veloc", "incl", "slope", "grade", "gradient", "sec",  "dur",
                               "min",  "unt",   "ask",  "chang", "tight", "wait"};
    return std::ranges::any_of(stems, [name](const char* stem) { return name.starts_with(stem); });
}

void addOwnColumns(const NamedRow& row, Stage& stage) {
    for (const auto& [name, cell] : row.cells) {
        const bool isForPeople = name.starts_with("note") || name.starts_with("remark") || name.starts_with("comment");
        if (name.empty() || isForPeople || std::ranges::count(protocolColumns, name) > 0) {
            continue;
        }
        if (resemblesKnownColumn(name)) {
            throw Error(
                fmt::format("there is no column \"{}\"; the known ones are {}, and your own need a name unlike theirs",
                            name, fmt::join(protocolColumns, ", ")));
        }
        stage.trial.columns[row.titles->at(name)] = withoutFormulaGuard(cell);
    }
    const std::string asked = row.text("ask");
    for (std::string_view rest = asked; !rest.empty();) {
        if (const std::string_view name = trimmed(cutAt(rest, ",;+")); !name.empty()) {
            stage.trial.columns.try_emplace(stage.asks.emplace_back(name));
        }
    }
}

Stage stageOf(const NamedRow& row) {
    constexpr double day = 86400.0;
    Stage stage{{{},
                 withoutFormulaGuard(row.text("name")),
                 row.number("speed_kmh", 0, 45),
                 row.number("incline_percent", -30, 50),
                 row.number("tightness_percent", 50, 150),
                 lowered(row.text("activity"))},
                Seconds(row.number("seconds", 1, day).value_or(0.0)),
                Seconds(row.number("change_s", 0, day).value_or(Stage().change.count())),
                row.text("wait_for"),
                endOf(row)};
    addOwnColumns(row, stage);
    if (stage.length == Seconds{} && stage.until.kind != StageEnd::Kind::Time) {
        stage.length = Stage::endless;
    }
    Trial& trial = stage.trial;
    if (stage.length == Seconds{}) {
        throw row.fault("each stage needs its length in the column \"seconds\", or an end in \"until\"");
    }
    if (!trial.activity.empty() && !activityNamed(trial.activity)) {
        throw row.fault(
            fmt::format("activity must be one of {}, not \"{}\"", fmt::join(activityNames, ", "), trial.activity));
    }
    if (lowered(trial.name) == "total" || lowered(trial.name) == "sum") {
        throw row.fault("this looks like a row of totals, and would run as a stage; remove or rename it");
    }
    if (trial.name.empty()) {
        trial.name = trial.speedKmh ? fmt::format("{:g} km/h", *trial.speedKmh)
                                    : (trial.activity.empty() ? "Trial" : trial.activity);
    }
    return stage;
}

} // namespace

std::string StageEnd::text() const {
    constexpr std::array forms{"", "operator", "exhaustion", "above {:g} bpm", "below {:g} bpm"};
    return fmt::format(fmt::runtime(forms.at(static_cast<std::size_t>(kind))), bpm);
}

Protocol parseProtocol(std::string name, std::string_view text) {
    Protocol protocol{.name = std::move(name), .table = toUtf8(text)};
    for (const NamedRow& row :
         readNamedRows(text, {"seconds"}, {protocolColumns.begin(), protocolColumns.end()}, OtherColumns::Kept)) {
        protocol.stages.push_back(stageOf(row));
    }
    if (protocol.stages.size() > mostStages) {
        throw Error(fmt::format("a protocol can have {} stages at most", mostStages));
    }
    return protocol;
}

Seconds Protocol::length() const {
    Seconds sum{};
    for (const Stage& stage : stages) {
        sum += stage.change + (stage.length < Stage::endless ? stage.length : Seconds{});
    }
    return sum;
}

void Protocol::setTightness(std::optional<double> percent) {
    tightness = percent;
    for (Stage& stage : stages) {
        stage.trial.tightnessPercent = stage.trial.tightnessPercent ? stage.trial.tightnessPercent : percent;
    }
}

std::vector<std::string> builtInProtocols() {
    std::vector<std::string> names;
    std::ranges::transform(builtIns, std::back_inserter(names),
                           [](const BuiltIn& each) { return std::string(each.name); });
    return names;
}

Protocol loadProtocol(const std::string& nameOrFile) {
    if (const auto* builtIn = std::ranges::find(builtIns, nameOrFile, &BuiltIn::name); builtIn != builtIns.end()) {
        return parseProtocol(nameOrFile, builtIn->text);
    }
    const std::filesystem::path path = nameOrFile;
    if (std::error_code ignored; !exists(path, ignored)) {
        throw Error(fmt::format("{}: there is no such file, and the built-in protocols are {}", printable(nameOrFile),
                                fmt::join(builtInProtocols(), ", ")));
    }
    Protocol protocol = withFileName(
        nameOrFile, [&] { return parseProtocol(printable(path.stem().string()), readUsersTable(path, "seconds")); });
    protocol.file = path.filename().string();
    return protocol;
}

} // namespace ecgait
