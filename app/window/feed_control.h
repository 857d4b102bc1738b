#pragma once

#include "app/window/feed.h"
#include "app/window/file_opener.h"
#include "core/sources/sources.h"

namespace ecgait {

class Dashboard;
class DemoTreadmill;
class MotionTools;
class SessionBand;
class SessionControl;
class StatusLine;
class TrialReview;

/// Holds one feed at a time, live or under review, and takes its scenes to the dashboard and the status line.
class FeedControl : public QObject {
    Q_OBJECT

public:
    struct Parts {
        QWidget* window;
        Preferences* preferences;
        WorkerPool* pool;
        AnalysisSettings* settings; ///< kept at the user's, or at those of the session under review
        Dashboard* dashboard;
        SessionBand* band;
        StatusLine* status;
        SessionControl* session;
        MotionTools* motion;
        DemoTreadmill* treadmill;
        QAction* freeze;
    };

    explicit FeedControl(const Parts& parts);
    ~FeedControl() override;

    void openSource(const SourceAddress& address, double speed, const ReadOptions& options);
    void watch(std::unique_ptr<Source> source, double speed, const std::shared_ptr<SimulatedBelt>& belt = {});
    void openFile(const QString& path, const ReadOptions& options = {});
    void openFileWithOptions(const QString& path);
    void useSettings(const AnalysisSettings& settings);

    /// Null unless a file is open.
    [[nodiscard]] TrialReview* review() const { return m_review.get(); }

Q_SIGNALS:
    void feedChanged(const QString& title);
    void statusChanged();

private:
    void startReview(OpenedFile file);
    void setFeed(std::unique_ptr<Feed> feed, const QString& title, const std::shared_ptr<SimulatedBelt>& belt = {});
    void setSettings(const AnalysisSettings& settings) const;
    void restoreUsersSettings() const;
    void showScene();
    void showStatus();

    Parts m_parts;
    std::unique_ptr<Feed> m_feed;
    std::unique_ptr<TrialReview> m_review;
    FileOpener m_opener;
};

} // namespace ecgait
