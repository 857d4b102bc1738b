#pragma once
#include "core/counting/live_analysis.h"
#include "core/session/live_history.h"
#include "core/session/recent_legs.h"
#include "core/signal/sample_ring.h"
#include "core/sources/source.h"

#include <atomic>

#include <condition_variable>
#include <mutex>
#include <thread>

namespace ecgait {

/// Everything that there is to show at one moment. Its parts never change, so any thread may keep them.
struct LiveSnapshot {
    Seconds now{};
    std::shared_ptr<const Signal> ecg = std::make_shared<Signal>();
    std::shared_ptr<const Signal> acceleration = std::make_shared<Signal>(); ///< its magnitude
    std::shared_ptr<const Results> results = std::make_shared<Results>();
    std::map<Place, LegSensor> legs; ///< if there are any, with the chest's three axes
    std::vector<TimeSpan> settling;
    bool ended = false;  ///< the source has, and the tail is counted
    std::string failure; ///< why the analysis stopped, if it did
};

/// Source, ring buffers, analysis thread, snapshots. The source never waits for the analysis, which skips the windows
/// that it is too late for.
class LivePipeline : public SourceListener {
public:
    /// How much of the past a snapshot holds.
    static constexpr Seconds history = imfWindowLength;

    /// `onResults` is called on the analysis thread, after each update.
    LivePipeline(const AnalysisSettings& settings, WorkerPool& pool, std::function<void()> onResults = {});

    void onBlock(const SampleBlock& block) override;
    void onEnd() override;

    /// They hold from the next window on; the counts so far stay.
    void setSettings(const AnalysisSettings& settings);
    [[nodiscard]] AnalysisSettings settings() const;
    [[nodiscard]] LiveSnapshot snapshot() const;
    [[nodiscard]] std::shared_ptr<const Results> results() const {
        const std::scoped_lock lock(m_mutex);
        return m_latest.results;
    }
    /// Whether anybody sees the IMFs or their spectra. If not, they are renewed only as often as the counts need.
    void setSeen(bool isSeen) { m_isSeen = isSeen; }
    /// Feeds it from now on, on the analysis thread.
    void keepHistoryIn(std::shared_ptr<LiveHistory> keeper);

private:
    void analyse(WorkerPool& pool, const std::stop_token& stop);
    void publish(const Results& results, bool ended, std::string failure = {});

    std::function<void()> m_onResults;
    std::atomic<bool> m_isSeen = false;
    mutable std::mutex m_mutex;
    std::condition_variable_any m_workArrived;
    AnalysisSettings m_settings;
    SampleRing m_ecg{history};
    SampleRing m_acceleration{history};
    RecentLegs m_legs{history};
    std::shared_ptr<LiveHistory> m_history;
    std::deque<SampleBlock> m_waiting;
    bool m_sourceEnded = false;
    LiveSnapshot m_latest; // without its traces
    std::jthread m_thread; // last, so that it ends first
};

} // namespace ecgait
