#pragma once

#include "core/study/trial_result.h"

namespace ecgait {

/// Counts finished trials one after another, on a thread of its own.
class TrialCounter {
public:
    TrialCounter(const AnalysisSettings& settings, WorkerPool& pool);

    /// `samples` holds at least the span.
    void add(std::size_t trial, Recording samples, TimeSpan span);
    [[nodiscard]] std::optional<TrialCounts> countsOf(std::size_t trial) const;
    [[nodiscard]] bool isIdle() const;

private:
    struct Job {
        std::size_t trial;
        Recording samples;
        TimeSpan span;
    };

    mutable std::mutex m_mutex;
    std::condition_variable_any m_jobArrived;
    std::deque<Job> m_jobs; // the first is being worked on
    std::map<std::size_t, TrialCounts> m_counts;
    std::jthread m_thread;
};

} // namespace ecgait
