#include "core/counting/published/imf_counter.h"

#include "core/counting/history/imf_windows.h"
#include "core/signal/error.h"

#include <algorithm>

namespace ecgait {
namespace {

class WindowFinder : public SegmentSink {
public:
    void extendSegment(const SampleBlock& block) override {
        m_segment = {m_segment ? m_segment->start : block.start, block.end()};
    }
    void endSegment() override {
        std::ranges::copy(cutIntoWindows(m_segment.value_or(TimeSpan())), std::back_inserter(windows));
        m_segment.reset();
    }

    std::vector<TimeSpan> windows;

private:
    std::optional<TimeSpan> m_segment;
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

std::vector<TimeSpan> imfWindowsOf(const Signal& ecg, TimeSpan span, const std::stop_token& stop) {
    WindowFinder finder;
    condition(ecg, span, imfRate, finder, stop);
    return std::move(finder.windows);
}

std::optional<TimeSpan> windowNear(const std::vector<TimeSpan>& windows, Seconds time) {
    const auto nearest = std::ranges::min_element(
        windows, {}, [time](const TimeSpan& window) { return std::max(window.start - time, time - window.end); });
    return nearest == windows.end() ? std::nullopt : std::optional(*nearest);
}

ImfWindow analyseImfWindow(const Signal& ecg, TimeSpan window, const AnalysisSettings& settings, WorkerPool& pool,
                           const std::stop_token& stop) {
    const Signal segments = conditioned(ecg, window, imfRate);
    if (segments.empty()) {
        throw Error("there is no ECG in this range");
    }
    return analyseImfWindow(*std::ranges::max_element(segments, {}, &SampleBlock::size), settings, pool, stop);
}

ImfCounts countByImfs(ImfWindows& ecg, TimeSpan span, const AnalysisSettings& settings, WorkerPool& pool,
                      const Progress& progress, const std::stop_token& stop) {
    checkForCounting(settings);
    const std::vector<TimeSpan>& parts = ecg.within(span, stop);
    std::vector<std::shared_ptr<const ImfDigest>> digests(parts.size());
    std::mutex progressing;
    std::size_t done = 0;
    pool.forEach(parts.size(), [&](std::size_t i) {
        digests[i] = ecg.digest(parts[i], settings, pool, stop);
        if (const std::scoped_lock lock(progressing); progress) {
            progress(static_cast<double>(++done) / static_cast<double>(parts.size()));
        }
    });
    ImfCounts counts;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const ImfWindow window{.selection = withThresholds(digests[i]->selection, settings.thresholds),
                               .strides6 = digests[i]->strides6,
                               .strides7 = digests[i]->strides7};
        counts.windows.push_back({parts[i], window.selection});
        for (const Method method : imfMethods) {
            Seconds previous = parts[i].start;
            for (const Seconds peak : window.strides(method)) {
                appendStride(counts.steps[method].times, previous, peak);
                previous = peak;
            }
            counts.steps[method].addCounted(parts[i]);
        }
    }
    return counts;
}

} // namespace ecgait
