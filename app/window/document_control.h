#pragma once

#include "app/window/document.h"
#include "app/window/file_opener.h"
#include "core/sources/sources.h"

namespace ecgait {

class Dashboard;
class DemoTreadmill;
class EditCommands;
class LabControl;
class MotionTools;
class SessionBand;
class SessionControl;
class StatusLine;

/// Opens and holds one document at a time, and takes its scenes to the dashboard and the status line.
class DocumentControl : public QObject {
    Q_OBJECT

public:
    struct Parts {
        QWidget* window;
        Preferences* preferences;
        WorkerPool* pool;
        Dashboard* dashboard;
        SessionBand* band;
        StatusLine* status;
        SessionControl* session;
        MotionTools* motion;
        EditCommands* edits;
        DemoTreadmill* treadmill;
        QAction* freeze;
        LabControl* lab;
    };

    explicit DocumentControl(const Parts& parts);

    void openSource(const SourceAddress& address, double speed, const ReadOptions& options);
    void watch(std::unique_ptr<Source> source, double speed, const std::shared_ptr<SimulatedBelt>& belt = {});
    void openFile(const QString& path, const ReadOptions& options = {});
    void openFileWithOptions(const QString& path);
    /// Opens the file unless it is under review already.
    void openTrial(const QString& path, TimeSpan span);
    /// For a file whose annotations were changed elsewhere, if it is under review.
    void reopen(const QString& path);
    void useSettings(const AnalysisSettings& settings);

    [[nodiscard]] Document& document() const { return *m_document; }

Q_SIGNALS:
    void documentChanged(const QString& title);
    void statusChanged();

private:
    [[nodiscard]] bool isReviewing(const QString& path) const;
    void startReview(OpenedFile file);
    void setDocument(std::unique_ptr<Document> document, const QString& title,
                     const std::shared_ptr<SimulatedBelt>& belt = {});
    /// Leaves an empty document with the user's settings.
    void close();
    void showSettings() const;
    void showScene();
    void showStatus();

    Parts m_parts;
    std::unique_ptr<Document> m_document;
    FileOpener m_opener;
};

} // namespace ecgait
