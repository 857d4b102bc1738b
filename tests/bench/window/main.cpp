#include "core/files/export.h"
#include "core/files/open_recording.h"
#include "core/files/session/session_file.h"
#include "core/signal/segment_joiner.h"
#include "tests/bench/window/editing.h"
#include "tests/bench/window/scenarios.h"

#include <QApplication>
#include <QFileInfo>

#include <iostream>

namespace ecgait::bench {
namespace {

void writeSimulatedWalk(const QString& path) {
    SimulatedBelt belt(demoSpeedKmh);
    SegmentJoiner ecg;
    SegmentJoiner acceleration;
    for (SimulatedBelt::Tick tick = belt.next(); tick.ecg.end() < Seconds(300.0); tick = belt.next()) {
        ecg.append(tick.ecg);
        acceleration.append(tick.acceleration);
    }
    exportRecording({.ecg = ecg.take(), .acceleration = acceleration.take()}, path.toStdString());
}

/// The recording over and over, with a trial in each three minutes.
void writeLongSession(const QString& recording, const QString& path) {
    constexpr Seconds length{7200.0};
    constexpr Seconds trialEvery{180.0};
    Recording part = openRecording(recording.toStdString());
    SessionUpdate session{.metadata = Recording()};
    for (const Seconds each = part.duration(); part.duration() < length + each; part.shiftBy(each)) {
        for (const Signal* signal : {&part.ecg, &part.acceleration}) {
            std::ranges::move(partOf(*signal, {Seconds{}, length}), std::back_inserter(session.blocks));
        }
    }
    for (Seconds start{}; start < length; start += trialEvery) {
        session.metadata->trials.push_back({{start, start + imfWindowLength}, "Walk", demoSpeedKmh});
    }
    SessionWriter(path.toStdString()).write(session);
}

void addScenario(const char* name, const std::function<void(Stage&)>& play) {
    const auto run = [play](benchmark::State& state) {
        for ([[maybe_unused]] auto iteration : state) {
            Stage stage;
            play(stage);
            stage.report(state);
        }
    };
    benchmark::RegisterBenchmark(name, run)->Iterations(1)->Unit(benchmark::kSecond);
}

void printUsage() {
    std::cout << "ecgait-window-bench [--recording=FILE] [options of Google Benchmark]\n"
                 "It draws off screen, unless QT_QPA_PLATFORM is set.\n";
}

void playScenarios(std::span<char*> arguments) {
    QString recording;
    for (const QString argument : arguments.subspan(1)) {
        if (argument.startsWith("--recording=")) {
            recording = QFileInfo(argument.section('=', 1)).absoluteFilePath();
        } else if (!argument.startsWith("--libeemd=")) { // `./dev bench` gives both programs the same arguments
            throw Error("unknown argument " + argument.toStdString() + " (see --help)");
        }
    }
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
        // That platform remarks on every dialog that it has no window manager.
        static const QtMessageHandler usual =
            qInstallMessageHandler([](QtMsgType type, const QMessageLogContext& context, const QString& text) {
                if (!text.startsWith("This plugin does not support")) {
                    usual(type, context, text);
                }
            });
    }
    qputenv("DBUS_SESSION_BUS_ADDRESS", "disabled:");
    QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    int argumentsForQt = 1;
    const QApplication application(argumentsForQt, arguments.data());
    const QTemporaryDir folder;
    if (recording.isEmpty()) {
        writeSimulatedWalk(recording = folder.filePath("walk.edf"));
    } else if (!QFileInfo::exists(recording)) {
        throw Error(recording.toStdString() + ": there is no such file");
    }
    addScenario("window/live", recordLive);
    addScenario("window/review", [&](Stage& stage) { reviewRecording(stage, recording); });
    const QString session = folder.filePath("long.ecgait");
    writeLongSession(recording, session);
    addScenario("window/two hours", [&](Stage& stage) { inspectSession(stage, session); });
    addScenario("window/study", [&](Stage& stage) { makeStudy(stage, recording); });
    addEditingBenchmarks(recording, folder.path());
    benchmark::RunSpecifiedBenchmarks();
}

} // namespace
} // namespace ecgait::bench

int main(int argc, char** argv) {
    try {
        benchmark::Initialize(&argc, argv, ecgait::bench::printUsage);
        ecgait::bench::playScenarios({argv, static_cast<std::size_t>(argc)});
        return 0;
    } catch (const std::exception& error) {
        std::cerr << "ecgait-window-bench: " << error.what() << '\n';
        return 1;
    }
}
