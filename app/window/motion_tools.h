#pragma once

#include "app/window/motion_feed.h"
#include "core/study/outputs/motion_export.h"

class QAction;
class QMainWindow;
class QMenu;

namespace ecgait {

/// The Motion menu, with its exports and training, and the feed of the views Clean, Gait and Activity.
class MotionTools : public QObject {
    Q_OBJECT

public:
    /// Adds its menu to the window.
    MotionTools(QMainWindow& window, Dashboard& dashboard);

    /// Call it for every new feed; without arguments for a live one.
    void setRecording(std::shared_ptr<const Recording> recording = {}, std::shared_ptr<SharedCounts> counts = {},
                      const QString& path = {});

    /// Of the selection or, without one, of the whole recording.
    void exportTo(const MotionExport& kind, const QString& path);
    void train(const QStringList& files);
    void useModel(const QString& path);

private:
    void askToExport(const MotionExport& kind);
    void setModel(std::shared_ptr<const ActivityModel> model, const QString& path);
    [[nodiscard]] QString folder() const;
    /// No job stops another: each ends in a result or a message.
    [[nodiscard]] LatestJob& newJob(const QString& titleOfFailure);

    QMainWindow* m_window;
    Dashboard* m_dashboard;
    MotionFeed* m_feed;
    std::shared_ptr<const Recording> m_recording;
    std::shared_ptr<SharedCounts> m_counts;
    QString m_path;
    QMenu* m_exports = nullptr;
    QAction* m_useShipped = nullptr;
};

} // namespace ecgait
