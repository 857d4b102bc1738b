#pragma once

#include "app/window/latest_job.h"
#include "app/window/study/study_table.h"

#include <set>

namespace ecgait {

/// Keeps a study's files counted, and counts again only those that have changed.
class StudyCounter : public QObject {
    Q_OBJECT

public:
    struct Counted {
        std::shared_ptr<const StudyPlan> plan = std::make_shared<StudyPlan>();
        std::shared_ptr<const std::vector<CountedFile>> files = std::make_shared<std::vector<CountedFile>>();
        std::optional<Study> study;
        QString whyNone;
    };

    explicit StudyCounter(WorkerPool pool);
    ~StudyCounter() override;

    void count(std::vector<std::filesystem::path> named, StudyRequest request);
    /// Nothing happens if the file is not in the study.
    void recount(const std::filesystem::path& file);
    /// Logs and stores them, and counts their files again.
    void store(const std::vector<RowEdit>& edits);
    [[nodiscard]] const Counted& latest() const { return m_latest; }
    [[nodiscard]] bool isBusy() const { return m_job.isRunning() || m_storing > 0; }

Q_SIGNALS:
    void progressed(int percent);
    void counted();
    void failed(const QString& cause);
    void stored(const QString& path);

private:
    void start();

    WorkerPool m_pool;
    std::vector<std::filesystem::path> m_named;
    StudyRequest m_request;
    Counted m_latest;
    bool m_isAllStale = true;
    std::set<std::filesystem::path> m_stale;
    int m_storing = 0;
    LatestJob m_job;
    std::shared_ptr<Mailbox> m_mailbox = std::make_shared<Mailbox>(*this);
};

} // namespace ecgait
