#include "core/counting/published/imf_counter.h"

#include "core/signal/conditioner.h"
#include "core/signal/error.h"

#include <algorithm>

namespace ecgait {
namespace {

class RunFinder : public RunSink {
public:
    void extendRun(const SampleBlock& block) override { m_run = {m_run ? m_run->start : block.start, block.end()}; }
    void endRun() override {
        if (m_run) {
            runs.push_back(*m_run);
        }
        m_run.reset();
    }

    std::vector<TimeSpan> runs;

private:
    std::optional<TimeSpan> m_run;
};

} // namespace

std::vector<TimeSpan> cutIntoWindows(TimeSpan span) {
    const Seconds slack = imfRate.period() / 2.0;
    std::vector<TimeSpan> windows;
    while (span.length() + slack >= shortestImfWindow) {
        const bool last = span.length() + slack < 1.5 * imfWindowLength;
        windows.push_back({span.start, last ? span.end : span.start + imfWindowLength});
        span.start = windows.back().end;
    }
    return windows;
}

std::vector<TimeSpan> imfWindowsOf(const Track& ecg, TimeSpan span, const std::stop_token& stop) {
    RunFinder finder;
    condition(ecg, span, imfRate, finder, stop);
    std::vector<TimeSpan> windows;
    for (const TimeSpan& run : finder.runs) {
        std::ranges::copy(cutIntoWindows(run), std::back_inserter(windows));
    }
    return windows;
}

std::optional<TimeSpan> windowNear(const std::vector<TimeSpan>& windows, Seconds time) {
    const auto nearest = std::ranges::min_element(
        windows, {}, [time](const TimeSpan& window) { return std::max(window.start - time, time - window.end); });
    return nearest == windows.end() ? std::nullopt : std::optional(*nearest);
}

ImfWindow analyseImfWindow(const Track& ecg, TimeSpan window, const AnalysisSettings& settings, WorkerPool& pool,
                           const std::stop_token& stop) {
    const Track runs = conditioned(ecg, window, imfRate);
    if (runs.empty()) {
        throw Error("there is no ECG in this range");
    }
    return analyseImfWindow(*std::ranges::max_element(runs, {}, &SampleBlock::size), settings, pool, stop);
}

ImfCounts countByImfs(const Track& ecg, TimeSpan span, const AnalysisSettings& settings, WorkerPool& pool,
                      const Progress& progress, const std::stop_token& stop) {
    checkForCounting(settings);
    ImfCounts counts;
    for (const TimeSpan& part : imfWindowsOf(ecg, span, stop)) {
        const ImfWindow window = analyseImfWindow(ecg, part, settings, pool, stop);
        counts.windows.push_back({part, window.selection});
        for (const Method method : imfMethods) {
            Seconds previous = part.start;
            for (const Seconds peak : window.strides(method)) {
                appendStride(counts.steps[method].times, previous, peak);
                previous = peak;
            }
            counts.steps[method].addCounted(part);
        }
        if (progress) {
            progress((part.end - span.start) / span.length());
        }
    }
    return counts;
}

} // namespace ecgait
