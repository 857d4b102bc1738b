#pragma once

#include "app/window/document.h"
#include "app/window/motion_feed.h"

#include <QPointer>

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

    void setDocument(const Document& document);

    /// Of the selection or, without one, of the whole recording.
    void exportTo(const Output& kind, const QString& path);
    void train(const QStringList& files);
    void useModel(const QString& path);

private:
    void askToExport(const Output& kind);
    void setModel(std::shared_ptr<const ActivityModel> model, const QString& path);
    [[nodiscard]] QString folder() const;
    /// No job stops another: each ends in a result or a message.
    [[nodiscard]] LatestJob& newJob(const QString& titleOfFailure);

    QMainWindow* m_window;
    Dashboard* m_dashboard;
    MotionFeed* m_feed;
    QPointer<const Document> m_document;
    QMenu* m_exports = nullptr;
    QAction* m_useShipped = nullptr;
};

} // namespace ecgait
