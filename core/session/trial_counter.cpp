#include "core/session/trial_counter.h"

#include "core/base/error.h"

namespace ecgait {

TrialCounter::TrialCounter(const AnalysisSettings& settings, WorkerPool& pool)
    : m_thread([this, settings, &pool](const std::stop_token& stop) {
          std::unique_lock lock(m_mutex);
          while (m_jobArrived.wait(lock, stop, [this] { return !m_jobs.empty(); }) && !stop.stop_requested()) {
              const Job& job = m_jobs.front();
              lock.unlock();
              TrialCounts counts;
              try {
                  counts = countTrial(job.samples, job.span, settings, pool, stop);
              } catch (const std::exception& error) {
                  counts.flags = {error.what()}; // the recording must go on
              }
              lock.lock();
              m_counts[job.trial] = std::move(counts);
              m_jobs.pop_front();
          }
      }) {}

void TrialCounter::add(std::size_t trial, Recording samples, TimeSpan span) {
    const std::scoped_lock lock(m_mutex);
    m_jobs.push_back({trial, std::move(samples), span});
    m_jobArrived.notify_one();
}

std::optional<TrialCounts> TrialCounter::countsOf(std::size_t trial) const {
    const std::scoped_lock lock(m_mutex);
    const auto found = m_counts.find(trial);
    return found == m_counts.end() ? std::nullopt : std::optional(found->second);
}

bool TrialCounter::isIdle() const {
    const std::scoped_lock lock(m_mutex);
    return m_jobs.empty();
}

} // namespace ecgait
