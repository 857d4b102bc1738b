#include "core/counting/emd/sliding_eemd.h"
#include "core/counting/published/imf_counter.h"
#include "core/signal/sample_ring.h"

#include <utility>

namespace ecgait {
namespace {

/// Envelopes are guesses near the end of the signal, so the IMFs there still change.
constexpr Seconds unsettled{3.0};
/// A peak moves a little from one window to the next. Within this distance it is the same peak.
constexpr Seconds samePeak{0.25};

StepCounts inOrderOfRows(PerMethod<StepCount> steps) {
    StepCounts counts;
    for (const Method method : imfMethods) {
        counts.push_back(std::move(steps[method]));
    }
    return counts;
}

StepCounts countImfsInSpan(const CountRequest& request, Results& results) {
    ImfCounts found =
        countByImfs(request.windows, request.span, request.settings, request.pool, request.progress, request.stop);
    results.windows = std::move(found.windows);
    results.changedSettings = changesInWords(request.settings);
    return inOrderOfRows(std::move(found.steps));
}

/// The published methods on a sliding window. A peak counts once it has left the window's unsettled end, and is
/// never taken back.
class LiveImfCounter : public LiveCounter {
public:
    explicit LiveImfCounter(const Setup& setup) : m_pool(&setup.pool), m_stop(setup.stop) {
        LiveImfCounter::setSettings(setup.settings);
    }

    void setSettings(const AnalysisSettings& settings) override {
        checkForCounting(settings);
        if (std::exchange(m_settings, settings) != settings && settings != AnalysisSettings()) {
            m_changes = changesInWords(settings);
        }
    }

    /// Decomposes only if ECG would otherwise slide out of the window uncounted.
    void extendSegment(const SampleBlock& block) override {
        if (m_ring.size() == 0) {
            m_nextSample = std::llround(block.start * block.rate);
            for (const Method method : imfMethods) {
                m_frontiers[method] = {block.start, std::nullopt};
            }
        }
        const std::size_t atOnce = samplesIn(shortestImfWindow, imfRate);
        for (std::size_t first = 0; first < block.size(); first += atOnce) {
            const SampleBlock part = block.slice(first, std::min(first + atOnce, block.size()));
            m_ring.append(part);
            m_newSamples += part.size();
            m_nextSample += static_cast<std::int64_t>(part.size());
            refresh(imfWindowLength / 2.0);
        }
    }

    /// Counts the tail too.
    void endSegment() override {
        decompose(Seconds{});
        m_ring.clear();
        m_eemd.reset();
        m_newSamples = 0;
    }

    void refresh(Seconds hop) override {
        if (m_newSamples >= samplesIn(hop, imfRate)) {
            decompose(unsettled);
        }
    }

    StepCounts take(Results& results) override {
        results.window = m_window;
        results.changedSettings = m_changes;
        return inOrderOfRows(std::exchange(m_found, {}));
    }

private:
    /// How far one method has come in the current segment.
    struct Frontier {
        Seconds time{};
        std::optional<Seconds> lastPeak;
    };

    void decompose(Seconds leaveOut) {
        if (m_ring.size() < samplesIn(shortestImfWindow, imfRate)) {
            return;
        }
        // The ring holds one segment, but time stamps that jitter can make it see several.
        Signal parts = m_ring.segments();
        SampleBlock ecg = std::move(parts.back());
        for (parts.pop_back(); !parts.empty(); parts.pop_back()) {
            ecg.values.insert(ecg.values.begin(), parts.back().values.begin(), parts.back().values.end());
            ecg.start -= static_cast<double>(parts.back().size()) / ecg.rate;
        }
        const std::int64_t firstSample = m_nextSample - static_cast<std::int64_t>(ecg.size());
        m_window = std::make_shared<const ImfWindow>(analyseImfWindow(
            ecg, m_eemd.decompose(ecg.values, m_settings.eemd, *m_pool, firstSample, m_stop), m_settings));
        m_newSamples = 0;
        for (const Method method : imfMethods) {
            commit(method, ecg.end() - leaveOut);
        }
    }

    void commit(Method method, Seconds until) {
        Frontier& frontier = m_frontiers[method];
        StepCount& found = m_found[method];
        // Look a little behind the frontier, for a peak that has slipped across it since the last window.
        const Seconds from =
            frontier.lastPeak ? std::max(frontier.time - samePeak, *frontier.lastPeak + samePeak) : frontier.time;
        for (const Seconds peak : m_window->strides(method)) {
            if (peak > from && peak < until) {
                appendStride(found.times, frontier.lastPeak.value_or(frontier.time), peak);
                frontier.lastPeak = peak;
            }
        }
        found.addCounted({frontier.time, until});
        frontier.time = std::max(frontier.time, until);
    }

    AnalysisSettings m_settings;
    std::string m_changes; // they outlast a reset, as the steps so far stay
    WorkerPool* m_pool;
    std::stop_token m_stop;
    SampleRing m_ring{imfWindowLength};
    std::size_t m_newSamples = 0;
    std::int64_t m_nextSample = 0; // counted, as a drifting clock would skip or repeat a number
    SlidingEemd m_eemd;
    std::shared_ptr<const ImfWindow> m_window;
    PerMethod<Frontier> m_frontiers;
    PerMethod<StepCount> m_found;
};

std::unique_ptr<LiveCounter> countImfsLive(const LiveCounter::Setup& setup) {
    return std::make_unique<LiveImfCounter>(setup);
}

} // namespace

const Counter publishedCounter{.rate = imfRate,
                               .shortestEcg = shortestImfWindow,
                               .lateSteps = Seconds(1.5), // a stride's first step lies before its peak
                               .countSpan = countImfsInSpan,
                               .countLive = countImfsLive};

} // namespace ecgait
