#pragma once

#include "app/window/latest_job.h"
#include "app/window/opened_file.h"
#include "core/study/trial_result.h"

namespace ecgait {

class SessionBand;
class TimeView;

/// The trials and markers of the file under review: it counts them, shows the one that is clicked, and stores
/// corrections.
class TrialReview : public QObject {
    Q_OBJECT

public:
    TrialReview(OpenedFile file, SessionBand& band, TimeView& time, WorkerPool& pool);

    void count(const AnalysisSettings& settings);
    [[nodiscard]] const OpenedFile& file() const { return m_file; }
    void editDetails();

Q_SIGNALS:
    /// The file has changed.
    void corrected(const QString& path);

private:
    void countNext(const AnalysisSettings& settings);

    OpenedFile m_file;
    SessionBand* m_band;
    WorkerPool* m_pool;
    std::vector<TrialResult> m_results;
    bool m_isSelectingTrial = false;
    LatestJob m_counting;
    LatestJob m_saving;
};

} // namespace ecgait
