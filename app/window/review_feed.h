#pragma once

#include "app/window/feed.h"
#include "app/window/latest_job.h"
#include "app/window/opened_file.h"
#include "core/study/review.h"

namespace ecgait {

/// Counts the steps of a recording or of a range in it, and decomposes the window that the user is looking at.
class ReviewFeed : public Feed {
    Q_OBJECT

public:
    ReviewFeed(OpenedFile file, const AnalysisSettings& settings, WorkerPool& pool);

    [[nodiscard]] QString status() const override;
    void setSettings(const AnalysisSettings& settings) override;
    /// Nothing means the whole recording.
    void select(std::optional<TimeSpan> selection);
    void lookAt(Seconds time);

private:
    void count();
    void countImfs(TimeSpan span);
    void show(Results results);

    OpenedFile m_file;
    AnalysisSettings m_settings;
    WorkerPool* m_pool;
    std::optional<TimeSpan> m_selection;
    Seconds m_lookingAt{};
    Review m_review;
    std::optional<TimeSpan> m_window;
    LatestJob m_tracking;
    LatestJob m_counting;
    LatestJob m_decomposing;
};

} // namespace ecgait
