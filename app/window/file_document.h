#pragma once

#include "app/window/document.h"
#include "app/window/latest_job.h"
#include "app/window/opened_file.h"
#include "core/study/trial_result.h"

namespace ecgait {

/// A recording under review. It counts the selection and the trials, and decomposes the window that is looked at.
class FileDocument : public Document {
    Q_OBJECT

public:
    FileDocument(OpenedFile file, const AnalysisSettings& settings, WorkerPool& pool);

    [[nodiscard]] QString status() const override;
    [[nodiscard]] bool hasDetails() const override;
    void setSettings(const AnalysisSettings& settings) override;
    /// Nothing means the whole recording.
    void select(std::optional<TimeSpan> selection);
    void lookAt(Seconds time);
    [[nodiscard]] const std::vector<TrialResult>& trials() const { return m_trials; }

Q_SIGNALS:
    void trialsChanged();

private:
    void count();
    void runSlowCounters(TimeSpan span);
    void countTrials();
    void countNextTrial();
    void show();

    OpenedFile m_file;
    Seconds m_lookingAt{};
    Results m_results;
    std::vector<TrialResult> m_trials;
    std::vector<TimeSpan> m_windows; // of the published method
    std::optional<TimeSpan> m_window;
    LatestJob m_tracking;
    LatestJob m_counting;
    LatestJob m_decomposing;
    LatestJob m_countingTrials;
};

} // namespace ecgait
