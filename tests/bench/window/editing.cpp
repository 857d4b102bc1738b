#include "tests/bench/window/editing.h"

#include "core/files/open_recording.h"
#include "core/files/session/session_file.h"
#include "tests/bench/window/stage.h"
#include "widgets/views/dashboard.h"
#include "widgets/views/trial_table.h"

#include <QCoreApplication>
#include <QDir>

namespace ecgait::bench {
namespace {

constexpr Seconds anHour{3600.0};

/// Trials of 12 s, spread evenly.
QString writeHour(const QString& recording, const QString& folder, int trials) {
    const QString path = QDir(folder).filePath(QString("hour-%1.ecgait").arg(trials));
    Recording part = openRecording(recording.toStdString());
    SessionUpdate session{.metadata = Recording()};
    for (const Seconds each = part.duration(); part.duration() < anHour + each; part.shiftBy(each)) {
        for (const Signal* signal : {&part.ecg, &part.acceleration}) {
            std::ranges::move(partOf(*signal, {Seconds{}, anHour}), std::back_inserter(session.blocks));
        }
    }
    for (int i = 0; i < trials; ++i) {
        const Seconds start = 0.99 * anHour * i / trials;
        session.metadata->trials.push_back({{start, start + Seconds(12.0)}, "Walk"});
    }
    SessionWriter(path.toStdString()).write(session);
    return path;
}

Seconds timeUntil(const std::function<void()>& act, const std::function<bool()>& isDone) {
    const auto start = std::chrono::steady_clock::now();
    for (act(); !isDone();) {
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
    QCoreApplication::processEvents(); // the painting
    return std::chrono::steady_clock::now() - start;
}

Seconds openWithTrials(Stage& stage, const QString& path, int trials) {
    const auto& table = stage.find<TrialTable>();
    return timeUntil([&] { stage.window().openFile(path); },
                     [&] {
                         return table.rowCount() == trials &&
                                table.item(trials - 1, TrialTable::Tracker)->text() != "…" &&
                                !stage.find<Dashboard>().shownScene().busy;
                     });
}

void openManyTrials(benchmark::State& state, const QString& recording, const QString& folder) {
    while (state.KeepRunning()) {
        std::vector<Seconds> times;
        for (const int trials : {200, 2000}) {
            Stage stage;
            times.push_back(openWithTrials(stage, writeHour(recording, folder, trials), trials));
        }
        state.SetIterationTime(times[1].count());
        state.counters["times as long as 200"] = times[1] / times[0];
    }
}

void editAnHour(benchmark::State& state, const QString& recording, const QString& folder) {
    constexpr int trials = 20;
    Stage stage;
    const Seconds opening = openWithTrials(stage, writeHour(recording, folder, trials), trials);
    auto& dashboard = stage.find<Dashboard>();
    const auto whole = [&dashboard] { return dashboard.shownScene().history->counts; };
    Seconds slowest{};
    for (Seconds start{600.0}; state.KeepRunning();) {
        for (const char* edit : {"keepTrial", "leaveOut", "callWalking", "callRunning", "undoEdit"}) {
            start += Seconds(100.0);
            timeUntil(
                [&] {
                    dashboard.timeView().select(TimeSpan{start, start + Seconds(60.0)});
                },
                [&] { return !dashboard.shownScene().busy; });
            const Seconds taken =
                timeUntil([&] { stage.trigger(edit); },
                          [&, before = whole()] { return whole() != before && !dashboard.shownScene().busy; });
            state.counters[std::string(edit) + " ms"] = 1000.0 * taken.count();
            slowest = std::max(slowest, taken);
        }
        state.SetIterationTime(slowest.count());
    }
    state.counters["share of opening"] = slowest / opening;
}

} // namespace

void addEditingBenchmarks(const QString& recording, const QString& folder) {
    for (const auto& [name, run] :
         {std::pair("window/edits in an hour", &editAnHour), std::pair("window/2000 trials", &openManyTrials)}) {
        benchmark::RegisterBenchmark(name, run, recording, folder)
            ->Iterations(1)
            ->UseManualTime()
            ->Unit(benchmark::kSecond);
    }
}

} // namespace ecgait::bench
