#pragma once

#include "app/window/latest_job.h"
#include "core/counting/settings.h"
#include "core/study/shared_counts.h"
#include "widgets/dialogs/export_dialog.h"

namespace ecgait {

class Picture;

/// Exports recordings and pictures from the window. A right click on any plot offers its picture.
class Exporter : public QObject {
    Q_OBJECT

public:
    struct Source {
        QString path;
        std::shared_ptr<const Recording> recording; ///< null for a session that has to be read first
        AnalysisSettings settings;
        std::shared_ptr<SharedCounts> counts; ///< null if the recording is
    };

    Exporter(QWidget* window, WorkerPool& pool);

    void askAndExport(const Source& source, std::optional<TimeSpan> selection);
    void askAndSavePicture(QWidget& widget);

Q_SIGNALS:
    void exported(const QString& path);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Order {
        ExportDialog::Content content;
        std::optional<TimeSpan> span;
        bool withPersonalDetails;
        QString path;
    };

    void askAndSave(const Picture& picture);
    void confirmAndRun(const Source& source, const Order& order);
    void run(const Source& source, const Order& order);

    QWidget* m_window;
    WorkerPool* m_pool;
    QString m_folder;
    LatestJob m_job;
};

} // namespace ecgait
