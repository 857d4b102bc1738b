#include "core/session/protocol.h"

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

Stage stageOf(const NamedRow& row) {
    constexpr double day = 86400.0;
    Stage stage{{{},
                 row.text("name"),
                 row.number("speed_kmh", 0, 45),
                 row.number("incline_percent", -30, 50),
                 row.number("tightness_percent", 50, 150),
                 lowered(row.text("activity"))},
                Seconds(row.number("seconds", 1, day).value_or(0.0)),
                Seconds(row.number("change_s", 0, day).value_or(Stage().change.count())),
                row.text("wait_for")};
    Trial& trial = stage.trial;
    if (stage.length == Seconds{}) {
        throw row.fault("each stage needs its length in the column \"seconds\"");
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

Protocol parseProtocol(std::string name, std::string_view text) {
    Protocol protocol{.name = std::move(name), .table = toUtf8(text)};
    for (const NamedRow& row : readNamedRows(
             text, {"seconds"},
             {"name", "change_s", "speed_kmh", "incline_percent", "tightness_percent", "activity", "wait_for"},
             OtherColumns::Refused)) {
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
        sum += stage.change + stage.length;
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
    Protocol protocol =
        withFileName(nameOrFile, [&] { return parseProtocol(printable(path.stem().string()), readSmallText(path)); });
    protocol.file = path.filename().string();
    return protocol;
}

} // namespace ecgait
