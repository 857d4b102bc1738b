#include "app/window/exporter.h"

#include "app/window/dialogs.h"
#include "core/files/output_file.h"
#include "core/files/replacing.h"
#include "widgets/controls/labels.h"
#include "widgets/dialogs/export_dialog.h"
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

Exporter::Exporter(QWidget* window, Inputs inputs) : m_window(window), m_inputs(std::move(inputs)) {
    QApplication::instance()->installEventFilter(this);
}

LatestJob& Exporter::jobFor(const QString& path) {
    const auto [entry, isNew] = m_jobs.try_emplace(path);
    if (isNew) {
        connect(&entry->second, &LatestJob::failed, this,
                [this](const QString& cause) { showProblem(m_window, tr("Nothing was exported"), cause); });
    }
    return entry->second;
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
                       const auto write = [path, picture, inputs = m_inputs()] {
                           checkOutput(path.toStdString(), inputs, {}, true);
                           const QByteArray bytes = picture.encoded(QFileInfo(path).suffix().toLower());
                           writeWholeFile(path.toStdString(), bytes.toStdString());
                           return path;
                       };
                       jobFor(path).start(write, [this](const QString& written) { Q_EMIT exported(written); });
                   });
}

void Exporter::askAndExport(const Document::Contents& document, const CleanSettings& clean) {
    const bool hasLegs = document.analysis && !document.analysis->recording().legs.empty();
    openDialog(new ExportDialog(document.selection, hasLegs, m_window), [this, document,
                                                                         clean](const ExportDialog& dialog) {
        Order order{document, &dialog.output(), dialog.withPersonalDetails(), clean};
        order.document.selection = dialog.span();
        const QFileInfo input(document.path);
        const QString ending = toQt(order.output->extension);
        const QString kind = order.output->group == Output::Group::Samples ? QString() : toQt(order.output->key) + '.';
        const QString name =
            QDir(m_folder.isEmpty() ? input.path() : m_folder).filePath(input.completeBaseName() + '.' + kind + ending);
        askWhereToSave(m_window, tr("Export"), pathText(unusedName(name.toStdString())),
                       {QString("%1 (*.%2)").arg(ending.toUpper(), ending)}, [this, order](const QString& path) {
                           m_folder = QFileInfo(path).path();
                           confirmAndRun({order.document, order.output, order.withPersonalDetails, order.clean, path});
                       });
    });
}

/// The file dialog has asked about the main file, but knows nothing of those that go with it.
void Exporter::confirmAndRun(const Order& order) {
    QStringList taken;
    try {
        const std::filesystem::path path = order.path.toStdString();
        order.output->check(path, order.document.inputs(), true);
        for (const std::filesystem::path& file : order.output->files(path)) {
            if (file != path && QFileInfo::exists(pathText(file))) {
                taken << toQt(file.filename().string());
            }
        }
    } catch (const Error& error) {
        showProblem(m_window, tr("Nothing was exported"), toQt(error.what()));
        return;
    }
    if (taken.isEmpty()) {
        run(order);
    } else {
        askToConfirm(m_window, tr("The export also replaces %1.").arg(taken.join(tr(" and "))), tr("Replace"),
                     [this, order] { run(order); });
    }
}

void Exporter::run(const Order& order) {
    delete m_window->findChild<QProgressDialog*>(order.path); // that of an export which this one stops
    const QPointer progress = new QProgressDialog(tr("Exporting…"), tr("Cancel"), 0, 101, m_window);
    progress->setObjectName(order.path);
    progress->setAttribute(Qt::WA_DeleteOnClose);
    progress->setMinimumDuration(300);
    LatestJob& job = jobFor(order.path);
    connect(&job, &LatestJob::progressed, progress, &QProgressDialog::setValue);
    connect(&job, &LatestJob::failed, progress, &QObject::deleteLater);
    connect(progress, &QProgressDialog::canceled, &job, &LatestJob::cancel);
    const auto work = [order](const LatestJob::Progress& report, const std::stop_token& stop) {
        const auto complete = [&](OutputSource& source) {
            source.withPersonalDetails = order.withPersonalDetails;
            source.clean = order.clean;
            source.progress = report;
        };
        return order.document.write(*order.output, order.path, complete, stop);
    };
    job.start(work, [this, progress, path = order.path](const std::vector<std::string>& notes) {
        delete progress;
        Q_EMIT exported(path);
        if (!notes.empty()) {
            showProblem(m_window, tr("Exported, with remarks"), toSentences(notes).join("\n\n"));
        }
    });
}

} // namespace ecgait
