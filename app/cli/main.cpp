#include "app/cli/commands.h"
#include "app/cli/terminal.h"
#include "app/common/arguments.h"
#include "app/common/platform.h"

#include <CLI/CLI.hpp>
#include <fmt/core.h>

namespace ecgait::cli {
namespace {

void addFile(CLI::App& command, Options& options) {
    command.add_option("FILE", options.file, "A recording")->required()->type_name("");
    addReadOptions(command, options.read);
}

void addRange(CLI::App& command, Range& range) {
    const Bounds bounds{0.0, limits::longestRecording.count()};
    addNumber(command, "--from", "Start, in seconds from the recording's", bounds, [&](double time) {
        range.from = Seconds(time);
    })->type_name("S");
    addNumber(command, "--to", "End", bounds, [&](double time) { range.to = Seconds(time); })->type_name("S");
}

void addSettings(CLI::App& command, Options& options, bool forCounting) {
    AnalysisSettings& settings = options.request.settings;
    for (const Setting& setting : allSettings()) {
        if (forCounting || setting.group == SettingGroup::Eemd) {
            addNumber(command, fmt::format("--{}", setting.key),
                      fmt::format("{} [{:g}]", setting.help, setting.get({})),
                      {setting.lowest, setting.highest, setting.isWhole()},
                      [&](double value) { setting.set(settings, value); })
                ->type_name(setting.isWhole() ? "N" : "X")
                ->group("Settings of the published method");
        }
    }
    addNumber(command, "--threads", "Worker threads [one per core]", {1, 256, true}, [&](double count) {
        options.threads = static_cast<std::size_t>(count);
    })->type_name("N");
}

void addMethod(CLI::App& command, Method& method) {
    std::string names;
    for (const Method each : allMethods) {
        names += fmt::format("{}{}", names.empty() ? "" : ", ", nameOf(each));
    }
    const auto parse = [&method, names](const std::string& name) {
        const std::optional<Method> named = methodNamed(name);
        if (!named) {
            throw Error(fmt::format("--method must be one of {}, not \"{}\"", names, printable(name)));
        }
        method = *named;
    };
    command.add_option_function<std::string>("--method", parse, fmt::format("{} [{}]", names, nameOf(method)))
        ->type_name("NAME");
}

void addSource(CLI::App& command, Options& options) {
    addSourceOptions(command, options.source, options.speed);
    addNumber(command, "--seconds", "Stop after this much signal", {0.001, limits::longestRecording.count()},
              [&](double length) { options.length = Seconds(length); })
        ->type_name("S");
    addNumber(command, "--treadmill", fmt::format("The demo's treadmill speed [{:g}]", demoSpeedKmh),
              {0, SimulatedBelt::topSpeedKmh}, [&](double kmh) { options.treadmillKmh = kmh; })
        ->type_name("KMH");
    addReadOptions(command, options.read);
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

    CLI::App& decompose = add("decompose", "Write the IMFs of a recording's ECG as CSV, at 200 Hz", runDecompose);
    addFile(decompose, options);
    decompose.add_option("-o,--output", options.output, "The file to write")->required()->type_name("OUT.csv");
    addRange(decompose, options.request.range);
    addSettings(decompose, options, false);

    CLI::App& info = add("info", "Show what a recording holds and how it was understood", runInfo);
    addFile(info, options);
    info.add_flag("--json", options.json, "Print JSON");

    CLI::App& watch = add("watch", "Show live step counts in the terminal", runWatch);
    addSource(watch, options);
    addSettings(watch, options, true);
}

void checkTogether(const Options& options, Command command) {
    const Range& range = options.request.range;
    if (command == nullptr) {
        throw Error("a command is needed: analyse, decompose, info or watch");
    }
    if (range.to && *range.to <= range.from.value_or(Seconds{})) {
        throw Error("--to must be later than --from");
    }
    if (command != runDecompose) {
        checkForCounting(options.request.settings);
    }
}

int run(int argc, char** argv, const std::stop_token& stop) {
    CLI::App app("Counts steps from an ECG. A research tool, not a medical device.", "ecgait-cli");
    app.require_subcommand(0, 1);
    Options options;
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
    return ecgait::runReportingErrors("ecgait-cli", [&] {
        std::stop_source stop;
        const ecgait::InterruptWatcher watcher([&stop] { stop.request_stop(); });
        return ecgait::cli::run(argc, argv, stop.get_token());
    });
}
