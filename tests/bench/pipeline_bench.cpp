#include "core/counting/live_analysis.h"
#include "core/counting/tracker/stride_tracker.h"
#include "core/files/open_recording.h"
#include "tests/bench/benchmarks.h"

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <fstream>
#include <random>

namespace ecgait::bench {
namespace {

void reportRealTime(benchmark::State& state, Seconds signal) {
    state.counters["times real time"] =
        benchmark::Counter(signal.count(), benchmark::Counter::kIsIterationInvariantRate);
}

void track(benchmark::State& state, const Signal& ecg) {
    while (state.KeepRunning()) {
        benchmark::DoNotOptimize(countByTracker(ecg, ecg.front().span()));
    }
    reportRealTime(state, ecg.front().span().length());
}

/// All that a live session computes, with a full window and as often as the window asks.
void analyseLive(benchmark::State& state, const SampleBlock& ecg) {
    WorkerPool pool(1);
    LiveAnalysis live({}, pool, imfWindowLength);
    const std::size_t hop = samplesIn(LiveAnalysis::displayHop, ecg.rate);
    std::size_t sent = samplesIn(imfWindowLength, ecg.rate);
    live.push(ecg.slice(0, sent));
    for (; state.KeepRunning(); sent += hop) {
        SampleBlock block = ecg.slice(sent % (ecg.size() - hop), sent % (ecg.size() - hop) + hop);
        block.start = ecg.timeOf(static_cast<double>(sent));
        live.push(block);
        live.refresh(Seconds{});
    }
    state.counters["share of a core"] = benchmark::Counter(
        LiveAnalysis::displayHop.count(), benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert);
}

void readText(benchmark::State& state, const SampleBlock& ecg, bool withDates) {
    const auto path =
        std::filesystem::temp_directory_path() / fmt::format("ecgait-bench-{}.csv", std::random_device()());
    {
        std::ofstream file(path);
        file << (withDates ? "time;ecg [mV]\n" : "time_s,ecg_mv\n");
        for (std::int64_t row = 0; row < state.range(0); ++row) {
            const float value = ecg.values[static_cast<std::size_t>(row) % ecg.size()];
            const std::int64_t ms = 5 * row;
            file << (withDates ? fmt::format("2026-01-01 {:02}:{:02}:{:02}.{:03};{:.6f}\n", ms / 3'600'000,
                                             ms / 60'000 % 60, ms / 1000 % 60, ms % 1000, value)
                               : fmt::format("{}.{:03}000,{:.6f}\n", ms / 1000, ms % 1000, value));
        }
    }
    while (state.KeepRunning()) {
        benchmark::DoNotOptimize(openRecording(path));
    }
    state.SetBytesProcessed(state.iterations() * static_cast<std::int64_t>(file_size(path)));
    remove(path);
}

} // namespace

void addPipelineBenchmarks(const SampleBlock& ecg) {
    benchmark::RegisterBenchmark("tracker/with beats", track, Signal{ecg})->Unit(benchmark::kMillisecond);
    benchmark::RegisterBenchmark("live/all methods", analyseLive, ecg)
        ->MeasureProcessCPUTime()
        ->MinTime(3.0)
        ->Unit(benchmark::kMillisecond);
    for (const bool withDates : {false, true}) {
        benchmark::RegisterBenchmark(withDates ? "text/dates" : "text/seconds", readText, ecg, withDates)
            ->ArgName("rows")
            ->Arg(500'000)
            ->Arg(5'000'000)
            ->Unit(benchmark::kMillisecond);
    }
}

} // namespace ecgait::bench
