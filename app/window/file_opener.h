#pragma once

#include "app/window/latest_job.h"
#include "app/window/opened_file.h"
#include "app/window/preferences.h"
#include "core/files/channels.h"

namespace ecgait {

class ImportDialog;

/// Opens files away from the GUI thread, and asks what a file cannot tell.
class FileOpener : public QObject {
    Q_OBJECT

public:
    using Use = std::function<void(OpenedFile)>;

    FileOpener(Preferences& preferences, QWidget* window);

    /// With `mayRecall`, the choices made for an earlier file with the same columns stand in for the dialog.
    void open(const QString& path, const ReadOptions& options, const Use& use, bool mayRecall = true);
    /// Also for a file that could be read without.
    void ask(const QString& path, const Use& use);
    void cancel() { m_loading.cancel(); }

Q_SIGNALS:
    /// Empty when there is nothing to say.
    void busy(const QString& what);

private:
    void openDialogFor(const QString& path, const NeedsChoice& question, const ReadOptions& options, const Use& use);
    void preview(const QString& path, ImportDialog& dialog, LatestJob& job);

    Preferences* m_preferences;
    QWidget* m_window;
    LatestJob m_loading;
};

} // namespace ecgait
