#pragma once

#include "app/window/document.h"

#include <QPointer>

class QAction;
class QMainWindow;

namespace ecgait {

class Preferences;

/// The Activity menu: the choice and training of an activity model.
class MotionTools : public QObject {
    Q_OBJECT

public:
    /// Adds its menu to the window, and loads the activity model that was chosen last.
    MotionTools(QMainWindow& window, Preferences& preferences);

    void setDocument(Document& document);

    void train(const QStringList& files);
    void useModel(const QString& path);

private:
    void loadModel(const QString& path, const QString& titleOfFailure);
    void setModel(std::shared_ptr<const ActivityModel> model, const QString& path);
    [[nodiscard]] QString folder() const;
    /// No job stops another: each ends in a result or a message.
    [[nodiscard]] LatestJob& newJob(const QString& titleOfFailure);

    QMainWindow* m_window;
    Preferences* m_preferences;
    QPointer<Document> m_document;
    std::shared_ptr<const ActivityModel> m_model;
    QString m_modelName;
    QAction* m_useShipped = nullptr;
};

} // namespace ecgait
