// Platform-specific (Linux): the command line runs as a process of its own, whose peak memory the system tells.
#include "core/files/export.h"
#include "core/files/open_recording.h"
#include "core/signal/conditioner.h"
#include "core/signal/error.h"
#include "core/study/chest_traces.h"
#include "tests/bench/benchmarks.h"

#include <benchmark/benchmark.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <numbers>

namespace ecgait::bench {
namespace {

/// The ECG over and over, beside the accelerometer of a steady walk. Both are at 256 Hz.
void writeLongRecording(const SampleBlock& ecg, Seconds length, const std::filesystem::path& path) {
    constexpr Hertz rate{256.0};
    const std::vector<float> once = conditioned({ecg}, ecg.span(), rate).front().values;
    const std::size_t samples = samplesIn(length, rate);
    Recording recording{.ecg = {{Stream::Ecg, ecg.unit, {}, rate, {}}}};
    recording.acceleration.push_back(steadyWalk(Seconds{}, samples, rate));
    for (std::size_t i = 0; i < samples; ++i) {
        recording.ecg[0].values.push_back(once[i % once.size()]);
    }
    exportRecording(recording, path);
}

/// Recordings of 2.4 and of 24 hours, which are written when they are first needed, and room for outputs.
class LongFiles {
public:
    explicit LongFiles(SampleBlock ecg) : m_ecg(std::move(ecg)) {}
    LongFiles(const LongFiles&) = delete;
    LongFiles& operator=(const LongFiles&) = delete;
    ~LongFiles() {
        std::error_code ignored;
        remove_all(m_folder, ignored);
    }

    [[nodiscard]] std::filesystem::path recording(double hours) const {
        std::filesystem::path path = m_folder / fmt::format("{:g}h.edf", hours);
        if (!exists(path)) {
            create_directories(m_folder);
            writeLongRecording(m_ecg, Seconds(3600.0 * hours), path);
        }
        return path;
    }
    [[nodiscard]] std::filesystem::path outputs() const { return m_folder / "outputs"; }

private:
    SampleBlock m_ecg;
    std::filesystem::path m_folder = std::filesystem::temp_directory_path() / fmt::format("ecgait-bench-{}", getpid());
};

struct Cost {
    Seconds wall;
    Seconds cpu;
    double peakMegabytes;
};

Seconds inSeconds(timeval time) { return std::chrono::seconds(time.tv_sec) + std::chrono::microseconds(time.tv_usec); }

Cost runCommandLine(std::vector<std::string> words) {
    std::ofstream("/proc/self/clear_refs") << "5"; // or the child would start from this process's peak
    words.insert(words.begin(), ECGAIT_CLI);
    std::vector<char*> arguments(words.size() + 1);
    std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    const auto start = std::chrono::steady_clock::now();
    pid_t child = 0;
    const int refusal = posix_spawn(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    int status = 0;
    rusage usage{};
    if (refusal != 0 || wait4(child, &status, 0, &usage) != child || status != 0) {
        throw Error(fmt::format("ecgait-cli {} failed", words[1]));
    }
    return {std::chrono::steady_clock::now() - start, inSeconds(usage.ru_utime) + inSeconds(usage.ru_stime),
            static_cast<double>(usage.ru_maxrss) * 1024e-6};
}

/// Runs the command on 2.4 and on 24 hours. The time shown is that of the 24. "OUT" stands for an output's stem.
void runOnADay(benchmark::State& state, const std::shared_ptr<LongFiles>& files, std::vector<std::string> words) {
    if (words.back().starts_with("OUT")) {
        words.back() = files->outputs() / words.back();
    }
    words.emplace_back();
    while (state.KeepRunning()) {
        std::vector<Cost> costs;
        for (const double hours : {2.4, 24.0}) {
            words.back() = files->recording(hours);
            create_directories(files->outputs());
            state.counters[fmt::format("MB at {:g} h", hours)] =
                costs.emplace_back(runCommandLine(words)).peakMegabytes;
            remove_all(files->outputs());
        }
        state.SetIterationTime(costs[1].wall.count());
        state.counters["cores busy"] = costs[1].cpu / costs[1].wall;
        state.counters["times as long as 2.4 h"] = costs[1].wall / costs[0].wall;
    }
}

/// The history of IMF 6 and 7 is made from the windows that were decomposed for the count.
void writeRatio(benchmark::State& state, const std::shared_ptr<LongFiles>& files) {
    std::vector<std::string> words{"analyse", files->recording(2.4), "--method", "imf-select"};
    std::array<Seconds, 2> cpu{};
    while (state.KeepRunning()) {
        cpu[0] += runCommandLine(words).cpu;
        words.insert(words.end(), {"--write-ratio", "/dev/null"});
        cpu[1] += runCommandLine(words).cpu;
        words.resize(4);
    }
    state.counters["times the CPU without"] = cpu[1] / cpu[0];
}

/// What the window does before it can draw.
void openForReview(benchmark::State& state, const std::shared_ptr<LongFiles>& files) {
    const std::filesystem::path path = files->recording(24.0);
    while (state.KeepRunning()) {
        const auto start = std::chrono::steady_clock::now();
        const auto traces = chestTracesOf(std::make_shared<const Recording>(openRecording(path)));
        benchmark::DoNotOptimize(traces.first->lines({Seconds{}, Seconds(10.0)}, 1000));
        state.SetIterationTime(Seconds(std::chrono::steady_clock::now() - start).count());
    }
}

} // namespace

SampleBlock steadyWalk(Seconds start, std::size_t samples, Hertz rate) {
    SampleBlock walk{Stream::Acceleration, Unit::G, start, rate, {}};
    for (std::size_t i = 0; i < samples; ++i) {
        const double steps = 1.8 * walk.timeOf(static_cast<double>(i)).count();
        const auto upwards = static_cast<float>(1.0 + 0.3 * std::sin(2.0 * std::numbers::pi * steps));
        for (const float axis : {0.1F, upwards, 0.2F}) {
            walk.values.push_back(axis);
        }
    }
    return walk;
}

void addLongBenchmarks(const SampleBlock& ecg) {
    using Words = std::vector<std::string>;
    const auto files = std::make_shared<LongFiles>(ecg);
    for (const auto& [name, words] : {std::pair("day/analyse", Words{"analyse", "--json"}),
                                      std::pair("day/decompose", Words{"decompose", "-o", "/dev/null"}),
                                      std::pair("day/export as EDF", Words{"export", "-o", "OUT.edf"}),
                                      std::pair("day/export as CSV", Words{"export", "-o", "OUT.csv"})}) {
        benchmark::RegisterBenchmark(name, runOnADay, files, words)
            ->Iterations(1)
            ->UseManualTime()
            ->Unit(benchmark::kSecond);
    }
    benchmark::RegisterBenchmark("analyse/with --write-ratio", writeRatio, files)
        ->Iterations(3)
        ->Unit(benchmark::kSecond);
    benchmark::RegisterBenchmark("day/first plot", openForReview, files)
        ->Iterations(3)
        ->UseManualTime()
        ->Unit(benchmark::kMillisecond);
}

} // namespace ecgait::bench
