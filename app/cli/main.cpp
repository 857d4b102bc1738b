#include "app/cli/commands.h"
#include "app/cli/motion.h"
#include "app/cli/terminal.h"
#include "app/common/arguments.h"
#include "app/common/belt_arguments.h"
#include "app/common/platform/platform.h"
#include "app/common/remedies.h"
#include "core/files/export.h"
#include "core/session/protocol.h"
#include "core/study/named_settings.h"
#include "widgets/report/report_pages.h"

#include <CLI/CLI.hpp>
#include <fmt/format.h>

namespace ecgait::cli {
namespace {

void addFile(CLI::App& command, Options& options) {
    command.add_option("FILE", options.file, "A recording")->required()->type_name("");
    addReadOptions(command, options.read);
}

void addOutput(CLI::App& command, Options& options, const char* type, const char* help) {
    command.add_option("-o,--output", options.output, help)->required()->type_name(type);
}

void addRange(CLI::App& command, Range& range) {
    const Bounds bounds{0.0, limits::longestRecording.count()};
    addNumber(command, "--from", "S", "Start, in seconds from the recording's", bounds,
              [&](double time) { range.from = Seconds(time); });
    addNumber(command, "--to", "S", "End", bounds, [&](double time) { range.to = Seconds(time); });
}

void addSettings(CLI::App& command, Options& options, bool forCounting) {
    AnalysisSettings& settings = options.settings;
    const auto useNamed = [&](const std::string& name) {
        options.settingsFile = name;
        options.givenSettings.merge(valuesOf(NamedSettings(settingsFolder()).load(name)));
        settings = withValues({}, options.givenSettings);
    };
    const std::string group = "Settings of the published method";
    addText(command, "--settings", "NAME|FILE", "Start from saved settings", useNamed)->group(group);
    for (const Setting& setting : allSettings()) {
        if (forCounting || setting.group == SettingGroup::Eemd) {
            addNumber(
                command, fmt::format("--{}", setting.key), setting.isWhole() ? "N" : "X",
                fmt::format("{} [{:g}]", setting.help, setting.get({})),
                {setting.lowest, setting.highest, setting.isWhole()},
                [&](double value) { setting.set(settings, options.givenSettings[std::string(setting.key)] = value); })
                ->group(group);
        }
    }
    addNumber(command, "--threads", "N", "Worker threads [one per core]", {1, 256, true},
              [&](double count) { options.threads = static_cast<std::size_t>(count); });
}

void addMethod(CLI::App& command, Method& method) {
    std::string names;
    for (const Method each : allMethods) {
        names += fmt::format("{}{}", names.empty() ? "" : ", ", nameOf(each));
    }
    addText(command, "--method", "NAME", fmt::format("{} [{}]", names, nameOf(method)),
            [&method, names](const std::string& name) {
                const std::optional<Method> named = methodNamed(name);
                if (!named) {
                    throw Error(fmt::format("--method must be one of {}, not \"{}\"", names, printable(name)));
                }
                method = *named;
            });
}

void addTrialOptions(CLI::App& command, Options& options) {
    addText(command, "--trials", "RULES",
            "Make trials for this run: bouts, markers, whole or last:SECONDS, or several with commas",
            [&options](const std::string& text) { options.trialRules = trialRulesOf(text); });
    command
        .add_option("--model", options.trackerModels,
                    "Another model of the tracker or of the beat detector, or one of each")
        ->type_name("FILE")
        ->allow_extra_args(false);
    addText(command, "--reference", "NAME",
            "What the ECG's count is judged against: accelerometer, feet, eye, none, file or file:PATH [the one "
            "chosen in the window, or accelerometer, or feet]",
            [&options](const std::string& text) { options.reference = ReferenceChoice::of(text); });
}

void addSource(CLI::App& command, Options& options) {
    addSourceOptions(command, options.source, options.speed);
    addNumber(command, "--seconds", "S", "Stop after this much signal", {0.001, limits::longestRecording.count()},
              [&](double length) { options.length = Seconds(length); });
    addNumber(command, "--treadmill", "KMH", fmt::format("The demo's treadmill speed [{:g}]", demoSpeedKmh),
              {0, SimulatedBelt::topSpeedKmh}, [&](double kmh) { options.treadmillKmh = kmh; });
    addReadOptions(command, options.read);
    addBeltOptions(command, options.belt);
    addLslOptions(command, options.lsl);
    command.add_flag("--json", options.json, "Print a line of JSON each second and for each event");
}

void addSession(CLI::App& command, Options& options) {
    addOutput(command, options, "OUT.ecgait", "The session file; it must not exist");
    command
        .add_option("--protocol", options.protocol, fmt::format("{} or a file", fmt::join(builtInProtocols(), ", ")))
        ->type_name("NAME|FILE");
    addNumber(command, "--tightness", "X", "The belt's length in per cent of the chest, where the protocol names none",
              {50, 150}, [&](double percent) { options.tightness = percent; });
    const std::string group = "The subject";
    Subject& subject = options.subject;
    command.add_option("--subject", subject.code, "A code")->type_name("CODE")->group(group);
    command.add_option("--sex", subject.sex)
        ->check(CLI::IsMember({"female", "male", "other"}))
        ->type_name("")
        ->group(group);
    const auto addFigure = [&](const char* name, const char* unit, Bounds bounds, std::optional<double>& figure) {
        addNumber(command, name, unit, "", bounds, [&figure](double value) { figure = value; })->group(group);
    };
    addFigure("--age", "YEARS", {1, 130}, subject.ageYears);
    addFigure("--mass", "KG", {1, 500}, subject.massKg);
    addFigure("--height", "CM", {30, 280}, subject.heightCm);
    addFigure("--chest", "CM", {30, 250}, subject.chestCm);
    command.add_option("--notes", subject.notes)->group(group);
}

void addExport(CLI::App& command, Options& options) {
    addFile(command, options);
    addOutput(command, options, "OUT", "Its ending chooses the format: .edf, .bdf, .hea or .csv");
    addRange(command, options.request.range);
    addTrialOptions(command, options);
    command.add_flag("--steps", options.stepTimes, "Write each method's step times as CSV, and not the samples");
    command.add_flag("--personal", options.withPersonalDetails, "Include the subject's details, and not only the code");
    command.add_flag("--force", options.force, "Replace files that exist");
}

void addReport(CLI::App& command, Options& options) {
    command.add_option("FILE", options.files, "Recordings, tables of trials or of subjects, and folders of them")
        ->required()
        ->type_name("");
    command.add_option("-o,--output", options.output, "The report; its ending chooses the format: .html, .pdf or .csv")
        ->type_name("OUT");
    CLI::Option* tables =
        command.add_option("--tables", options.tables, "Write tidy tables of subjects, trials, steps and beats there")
            ->type_name("FOLDER");
    command.add_flag("--personal", options.withPersonalDetails, "Include the subjects' details in those tables")
        ->needs(tables);
    command.add_option("--by", options.splitBy, "Split the report by one of your own columns")->type_name("COLUMN");
    addTrialOptions(command, options);
    addMotionSettings(command, options);
    addNumber(command, "--margin", "PERCENT", "Within which a count is equivalent to the reference [3]", {0.1, 50.0},
              [&options](double percent) { options.marginPercent = percent; });
    command.add_flag("--fit", options.fit, "Fit THS1 to THS5, and try them on subjects left out");
    command.add_option("--save-fit", options.saveFitAs, "Do that, and save the settings under this name")
        ->type_name("NAME");
    command.add_flag("--force", options.force, "Replace files even if they are no report or tables of ecgait's");
    addReadOptions(command, options.read);
    addSettings(command, options, true);
}

void addDoctor(CLI::App& command, Options& options) {
    const auto useSource = [&](const std::string& text) {
        options.source = SourceAddress::parse(text);
        if (!options.source.isDevice() && options.source.kind != SourceAddress::Kind::Lsl) {
            throw Error("--source must be ble:ADDRESS or serial:PORT here, or lsl:NAME");
        }
    };
    addText(command, "--source", "SOURCE", "Check only what ble:ADDRESS, serial:PORT or lsl:NAME needs", useSource);
    command.add_flag("--json", options.json, "Print JSON");
}

using Command = void (*)(const Options&, const std::stop_token&);

void defineCommands(CLI::App& app, Options& options, Command& chosen) {
    const auto add = [&](const char* name, const char* help, Command run) -> CLI::App& {
        return *app.add_subcommand(name, help)->callback([&chosen, run] { chosen = run; });
    };
    CLI::App& analyse = *add("analyse", "Count the steps in a recording", runAnalyse).alias("analyze");
    addFile(analyse, options);
    analyse.add_flag("--json", options.json, "Print JSON");
    addMethod(analyse, options.request.method);
    addRange(analyse, options.request.range);
    analyse.add_flag("--live", options.request.live, "Feed the file block by block through the live analysis");
    addSettings(analyse, options, true);
    addTrialOptions(analyse, options);
    addMotionSettings(analyse, options);
    addMotionOutputs(analyse, options);

    CLI::App& decompose = add("decompose", "Write the IMFs of a recording's ECG as CSV, at 200 Hz", runDecompose);
    addFile(decompose, options);
    addOutput(decompose, options, "OUT.csv", "The file to write");
    decompose.add_flag("--force", options.force, "Replace the file even if it holds something other than IMFs");
    addRange(decompose, options.request.range);
    addSettings(decompose, options, false);

    CLI::App& info = add("info", "Show what a recording holds and how it was understood", runInfo);
    addFile(info, options);
    info.add_flag("--json", options.json, "Print JSON");

    CLI::App& scan = add("scan", "List the belts, treadmills and serial ports within reach", runScan);
    scan.add_flag("--json", options.json, "Print JSON");
    addNumber(scan, "--seconds", "S", "How long to search [5]", {0.5, 3600},
              [&](double length) { options.length = Seconds(length); });
    scan.add_flag("--lsl", options.listsStreams, "List the streams of Lab Streaming Layer instead");
    addScanOptions(scan, options.belt);

    addDoctor(add("doctor", "Check that this computer can use a belt, and say what to do if not", runDoctor), options);

    CLI::App& watch = add("watch", "Show live step counts in the terminal", runWatch);
    addSource(watch, options);
    addSettings(watch, options, true);

    CLI::App& record = add("record", "Record a session, with or without a protocol", runWatch);
    addSource(record, options);
    record.get_option("--source")->required();
    addSession(record, options);
    addSettings(record, options, true);

    addReport(add("report", "Write a study's tables and charts", runReport), options);
    addExport(add("export", "Write a recording as EDF+, BDF+, WFDB or CSV", runExport), options);
    addTrainingOptions(add("train-activity", "Train an activity model, and cross-validate it by person", runTraining),
                       options);
}

void checkTogether(const Options& options, Command command) {
    const Range& range = options.request.range;
    if (command == nullptr) {
        throw Error("a command is needed, such as analyse, record or export");
    }
    if (range.to && *range.to <= range.from.value_or(Seconds{})) {
        throw Error("--to must be later than --from");
    }
    if (command == runExport && filesOfExport(options.output).back().extension() != ".csv" && options.stepTimes) {
        throw Error("--steps writes CSV, so the name must end in .csv");
    }
    checkBeltOptions(options.source, options.belt);
    if (!options.lsl.markers.empty() && options.output.empty()) {
        throw Error("--lsl-markers is for record, as watch keeps no markers");
    }
    const auto whole = [](const std::string& path) { return std::filesystem::absolute(path).lexically_normal(); };
    if (!options.belt.capture.empty() && !options.output.empty() &&
        whole(options.belt.capture) == whole(options.output)) {
        throw Error("--capture and --output must be two files");
    }
    if (command == runReport && options.output.empty() && options.tables.empty()) {
        throw Error("--output or --tables is required");
    }
    if (command == runReport && !options.output.empty()) {
        static_cast<void>(startOfReportFile(options.output));
    }
    if (command != runDecompose) {
        checkForCounting(options.settings);
    }
}

int run(int argc, char** argv, const std::stop_token& stop) {
    CLI::App app("Counts steps from an ECG. A research tool, not a medical device.", "ecgait-cli");
    app.require_subcommand(0, 1);
    Options options;
    options.read.annotationFolder = annotationFolder();
    Command command = nullptr;
    defineCommands(app, options, command);
    if (const std::optional<int> status = parseArguments(app, argc, argv, [&] { checkTogether(options, command); })) {
        return *status;
    }
    command(options, stop);
    if (std::fflush(stdout) != 0) {
        throw Error("standard output cannot be written");
    }
    return 0;
}

} // namespace
} // namespace ecgait::cli

int main(int argc, char** argv) {
    ecgait::setRemedyWording(ecgait::remedyInTerminal);
    return ecgait::runReportingErrors("ecgait-cli", [&] {
        std::stop_source stop;
        const ecgait::InterruptWatcher watcher([&stop] { stop.request_stop(); });
        return ecgait::cli::run(argc, argv, stop.get_token());
    });
}
