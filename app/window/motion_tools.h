#pragma once

#include "app/window/document.h"

#include <QPointer>

class QAction;
class QMainWindow;
class QMenu;

namespace ecgait {

class Dashboard;
class Preferences;

/// The Motion menu, with its exports, and the choice and training of an activity model.
class MotionTools : public QObject {
    Q_OBJECT

public:
    /// Adds its menu to the window, and loads the activity model that was chosen last.
    MotionTools(QMainWindow& window, Dashboard& dashboard, Preferences& preferences);

    void setDocument(Document& document);

    /// Of the selection or, without one, of the whole recording.
    void exportTo(const Output& kind, const QString& path);
    void train(const QStringList& files);
    void useModel(const QString& path);

private:
    void askToExport(const Output& kind);
    void loadModel(const QString& path, const QString& titleOfFailure);
    void setModel(std::shared_ptr<const ActivityModel> model, const QString& path);
    [[nodiscard]] QString folder() const;
    /// No job stops another: each ends in a result or a message.
    [[nodiscard]] LatestJob& newJob(const QString& titleOfFailure);

    QMainWindow* m_window;
    Dashboard* m_dashboard;
    Preferences* m_preferences;
    QPointer<Document> m_document;
    std::shared_ptr<const ActivityModel> m_model;
    QString m_modelName;
    QMenu* m_exports = nullptr;
    QList<QAction*> m_legExports;
    QAction* m_useShipped = nullptr;
};

} // namespace ecgait
