#include "core/session/trial_counter.h"

#include "core/counting/span_counting.h"
#include "core/session/session_counts.h"
#include "core/signal/unowned.h"

#include <algorithm>

namespace ecgait {

TrialCounter::TrialCounter(const AnalysisSettings& settings, WorkerPool& pool)
    : m_thread([this, settings, &pool](const std::stop_token& stop) { run(settings, pool, stop); }) {}

void TrialCounter::run(const AnalysisSettings& settings, WorkerPool& pool, const std::stop_token& stop) {
    SessionCounts session;
    std::string failure; // of the session's counts; the recording must go on
    // Returns whether the row is final.
    const auto count = [&](Job& job) {
        const bool isSettled = failure.empty() && session.isSettledUntil(job.span.end, job.samples);
        const bool isFinal = isSettled || !failure.empty();
        if (job.results && !isFinal) {
            return false;
        }
        try {
            checkEcgRate(job.samples.ecg);
            if (!job.results) {
                ImfWindows windows(unowned(job.samples.ecg));
                runCounters({windows, job.span, settings, pool, {}, stop}, job.results.emplace());
            }
            const RecordingCounts alone = isSettled ? RecordingCounts() : countRecording(job.samples, stop);
            const RecordingCounts& whole = isSettled ? session.settled() : alone;
            const Results results = readSpan(whole, whole.reference, job.span, *job.results);
            TrialCounts counts = totalsOf(signalStateOf(job.samples, job.span), results);
            counts.isProvisional = !isFinal;
            if (!failure.empty()) {
                counts.flags.push_back(failure);
            }
            publish(job.trial, std::move(counts));
            return isFinal;
        } catch (const std::exception& error) {
            publish(job.trial, {.flags = {error.what()}});
            return true;
        }
    };
    std::vector<Job> open;
    while (std::optional<Inbox> inbox = takeInbox(stop)) {
        try {
            for (std::size_t i = 0; i < inbox->blocks.size() && failure.empty() && !stop.stop_requested(); ++i) {
                session.push(inbox->blocks[i]);
            }
            if (inbox->isLast && failure.empty()) {
                session.finish();
            }
        } catch (const std::exception& error) {
            failure = error.what();
        }
        std::ranges::move(inbox->jobs, std::back_inserter(open));
        for (auto job = open.begin(); job != open.end();) {
            job = count(*job) ? open.erase(job) : job + 1;
        }
        session.forgetBefore(open.empty() ? inbox->neededFrom : std::min(inbox->neededFrom, open.front().span.start));
    }
}

std::optional<TrialCounter::Inbox> TrialCounter::takeInbox(const std::stop_token& stop) {
    std::unique_lock lock(m_mutex);
    m_isWorking = false;
    m_workArrived.wait(lock, stop, [this] { return !m_inbox.empty(); });
    if (stop.stop_requested()) {
        return std::nullopt;
    }
    m_isWorking = true;
    return std::exchange(m_inbox, {});
}

void TrialCounter::publish(std::size_t trial, TrialCounts counts) {
    const std::scoped_lock lock(m_mutex);
    m_counts[trial] = std::move(counts);
}

void TrialCounter::follow(const SampleBlock& block, Seconds neededFrom) {
    const std::scoped_lock lock(m_mutex);
    m_inbox.blocks.push_back(block);
    m_inbox.neededFrom = neededFrom;
    m_workArrived.notify_one();
}

void TrialCounter::add(std::size_t trial, Recording samples, TimeSpan span) {
    const std::scoped_lock lock(m_mutex);
    m_inbox.jobs.push_back({trial, std::move(samples), span, {}});
    m_workArrived.notify_one();
}

void TrialCounter::finish() {
    const std::scoped_lock lock(m_mutex);
    m_inbox.isLast = true;
    m_workArrived.notify_one();
}

std::optional<TrialCounts> TrialCounter::countsOf(std::size_t trial) const {
    const std::scoped_lock lock(m_mutex);
    const auto found = m_counts.find(trial);
    return found == m_counts.end() ? std::nullopt : std::optional(found->second);
}

bool TrialCounter::isIdle() const {
    const std::scoped_lock lock(m_mutex);
    return m_inbox.empty() && !m_isWorking;
}

} // namespace ecgait
