#pragma once

#include "core/study/trial_result.h"

namespace ecgait {

/// Counts a session's finished trials on a thread of its own. A row comes at once, as a provisional one, and again
/// when the session's one count has passed the trial; it is then the row that the file will give.
class TrialCounter {
public:
    TrialCounter(const AnalysisSettings& settings, WorkerPool& pool);

    /// Wants every block of the session. No trial that is still to be added starts before `neededFrom`.
    void follow(const SampleBlock& block, Seconds neededFrom);
    /// `samples` holds at least the span; the provisional row goes by them alone.
    void add(std::size_t trial, Recording samples, TimeSpan span);
    /// No block will follow, so every row becomes final.
    void finish();

    [[nodiscard]] std::optional<TrialCounts> countsOf(std::size_t trial) const;
    [[nodiscard]] bool isIdle() const;

private:
    struct Job {
        std::size_t trial;
        Recording samples;
        TimeSpan span;
        std::optional<Results> results; ///< there once the provisional row is
    };
    struct Inbox {
        std::vector<SampleBlock> blocks;
        std::vector<Job> jobs;
        Seconds neededFrom{};
        bool isLast = false;

        [[nodiscard]] bool empty() const { return blocks.empty() && jobs.empty() && !isLast; }
    };

    void run(const AnalysisSettings& settings, WorkerPool& pool, const std::stop_token& stop);
    /// Waits for work; nothing when asked to stop.
    [[nodiscard]] std::optional<Inbox> takeInbox(const std::stop_token& stop);
    void publish(std::size_t trial, TrialCounts counts);

    mutable std::mutex m_mutex;
    std::condition_variable_any m_workArrived;
    Inbox m_inbox;
    bool m_isWorking = false;
    std::map<std::size_t, TrialCounts> m_counts;
    std::jthread m_thread;
};

} // namespace ecgait
