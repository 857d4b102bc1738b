#include "app/window/exporter.h"

#include "app/window/dialogs.h"
#include "core/files/export.h"
#include "core/files/open_recording.h"
#include "core/files/output_file.h"
#include "core/study/outputs/imf_export.h"
#include "core/study/outputs/step_times.h"
#include "core/study/review.h"
#include "widgets/controls/labels.h"
#include "widgets/plots/time_plot.h"
#include "widgets/report/picture.h"

#include <QApplication>
#include <QContextMenuEvent>
#include <QDir>
#include <QMenu>
#include <QPointer>
#include <QProgressDialog>
#include <QTimer>

namespace ecgait {

Exporter::Exporter(QWidget* window, WorkerPool& pool) : m_window(window), m_pool(&pool) {
    QApplication::instance()->installEventFilter(this);
    connect(&m_job, &LatestJob::failed, this,
            [this](const QString& cause) { showProblem(m_window, tr("Nothing was exported"), cause); });
}

bool Exporter::eventFilter(QObject* watched, QEvent* event) {
    auto* widget = event->type() == QEvent::ContextMenu ? qobject_cast<QWidget*>(watched) : nullptr;
    while (widget != nullptr && !widget->inherits("QwtPlot") && !widget->inherits("QGraphicsView")) {
        widget = widget->parentWidget();
    }
    if (widget == nullptr || widget->window() != m_window) {
        return false;
    }
    auto* menu = new QMenu(m_window);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction(tr("&Save this plot…"), widget, [this, widget] { askAndSavePicture(*widget); });
    menu->popup(static_cast<QContextMenuEvent*>(event)->globalPos());
    return true;
}

void Exporter::askAndSavePicture(QWidget& widget) {
    // Now, as a live plot will have moved on by the time that the file has a name.
    auto* plot = qobject_cast<TimePlot*>(&widget);
    const bool lacksAxis = plot != nullptr && !plot->isAxisVisible(QwtAxis::XBottom);
    const auto showAxis = [=](bool shown) {
        if (lacksAxis) {
            plot->showTimeAxis(shown);
            plot->redraw();
        }
    };
    showAxis(true);
    const Picture picture(widget);
    showAxis(false);
    // In a turn of its own: making a file dialog takes as long as the picture did.
    QTimer::singleShot(0, this, [this, picture] { askAndSave(picture); });
}

void Exporter::askAndSave(const Picture& picture) {
    askWhereToSave(m_window, tr("Save the picture"), QDir(m_folder).filePath("plot"),
                   {"PNG (*.png)", "SVG (*.svg)", "PDF (*.pdf)"}, [this, picture](const QString& path) {
                       m_folder = QFileInfo(path).path();
                       const auto write = [path, picture](const LatestJob::Progress&, const std::stop_token&) {
                           const QByteArray bytes = picture.encoded(QFileInfo(path).suffix().toLower());
                           writeWholeFile(path.toStdString(), bytes.toStdString());
                           return path;
                       };
                       m_job.start(write, [this](const QString& written) { Q_EMIT exported(written); });
                   });
}

void Exporter::askAndExport(const Source& source, std::optional<TimeSpan> selection) {
    openDialog(new ExportDialog(selection, m_window), [this, source](const ExportDialog& dialog) {
        const QFileInfo input(source.path);
        const QString ending = dialog.ending();
        const QString proposal = toQt(unusedName(QDir(m_folder.isEmpty() ? input.path() : m_folder)
                                                     .filePath(input.completeBaseName() + '.' + ending)
                                                     .toStdString())
                                          .string());
        askWhereToSave(m_window, tr("Export"), proposal,
                       {QString("%1 (*.%2)").arg(ending.right(3).toUpper(), ending.right(3))},
                       [this, source, order = Order{dialog.content(), dialog.span(), dialog.withPersonalDetails(), {}}](
                           const QString& path) {
                           m_folder = QFileInfo(path).path();
                           confirmAndRun(source, {order.content, order.span, order.withPersonalDetails, path});
                       });
    });
}

/// The file dialog has asked about the main file, but knows nothing of those that go with it.
void Exporter::confirmAndRun(const Source& source, const Order& order) {
    QStringList taken;
    try {
        const std::filesystem::path path = order.path.toStdString();
        for (const std::filesystem::path& file :
             order.content == ExportDialog::Content::Samples ? filesOfExport(path) : std::vector{path}) {
            if (std::error_code ignored; equivalent(file, source.path.toStdString(), ignored)) {
                throw Error("that is the recording itself; choose another name");
            }
            if (file != path && QFileInfo::exists(toQt(file.string()))) {
                taken << toQt(file.filename().string());
            }
        }
    } catch (const Error& error) {
        showProblem(m_window, tr("Nothing was exported"), toSentence(error.what()));
        return;
    }
    if (taken.isEmpty()) {
        run(source, order);
    } else {
        askToConfirm(m_window, tr("The export also replaces %1.").arg(taken.join(tr(" and "))), tr("Replace"),
                     [this, source, order] { run(source, order); });
    }
}

void Exporter::run(const Source& source, const Order& order) {
    const QPointer progress = new QProgressDialog(tr("Exporting…"), tr("Cancel"), 0, 101, m_window);
    progress->setAttribute(Qt::WA_DeleteOnClose);
    progress->setMinimumDuration(300);
    connect(&m_job, &LatestJob::progressed, progress, &QProgressDialog::setValue);
    connect(&m_job, &LatestJob::failed, progress, &QObject::deleteLater);
    connect(progress, &QProgressDialog::canceled, &m_job, &LatestJob::cancel);
    const auto work = [source, order, pool = m_pool](const LatestJob::Progress& report, const std::stop_token& stop) {
        const auto recording = source.recording
                                   ? source.recording
                                   : std::make_shared<const Recording>(openRecording(source.path.toStdString()));
        const TimeSpan span = order.span.value_or(TimeSpan{Seconds{}, recording->duration()});
        const std::string path = order.path.toStdString();
        std::vector<std::string> notes;
        if (order.content == ExportDialog::Content::Samples) {
            notes = exportRecording(*recording, path, {order.span, order.withPersonalDetails, true, report, stop});
        } else if (order.content == ExportDialog::Content::Imfs) {
            writeImfCsv(ecgToDecompose(*recording, {span.start, span.end}, notes), source.settings.eemd, *pool, path,
                        report, stop);
        } else {
            const auto counts = source.counts ? source.counts : std::make_shared<SharedCounts>(recording);
            writeStepTimes(review(*recording, counts->get(stop), span, source.settings, *pool, report, stop).results,
                           path);
        }
        return notes;
    };
    m_job.start(work, [this, progress, path = order.path](const std::vector<std::string>& notes) {
        delete progress;
        Q_EMIT exported(path);
        if (!notes.empty()) {
            showProblem(m_window, tr("Exported, with remarks"), toSentences(notes).join("\n\n"));
        }
    });
}

} // namespace ecgait
