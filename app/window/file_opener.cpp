#include "app/window/file_opener.h"

#include "app/window/dialogs.h"
#include "app/window/document.h"
#include "core/files/open_recording.h"
#include "widgets/controls/labels.h"
#include "widgets/dialogs/import_dialog.h"

#include <QCryptographicHash>
#include <QFileInfo>

#include <variant>

namespace ecgait {
namespace {

using Outcome = std::variant<OpenedFile, std::vector<ChannelInfo>>;

QString layoutOf(const std::vector<ChannelInfo>& channels) {
    std::string all;
    for (const ChannelInfo& channel : channels) {
        all += channel.label + '\n' + channel.unit + (channel.isSignal ? "\n+" : "\n-");
    }
    return QCryptographicHash::hash(QByteArray::fromStdString(all), QCryptographicHash::Sha256).toHex().left(16);
}

struct FilePreview {
    std::optional<OpenedFile> file;
    QString problem;
    Remedy remedy = Remedy::None;
};

/// Without a rate the shape of the signal is still worth seeing, so one is made up for the plot.
FilePreview previewOf(const QString& path, ReadOptions options) {
    FilePreview found;
    for (int attempt = 0; attempt < 2 && !found.file; ++attempt, options.rate = Hertz(200.0)) {
        try {
            found.file.emplace(path, options);
        } catch (const Error& error) {
            if (attempt == 0) {
                // The dialog itself is the remedy, and lists the columns.
                found.remedy = error.remedy();
                found.problem = toSentence(error.cause());
            }
        }
    }
    return found;
}

} // namespace

FileOpener::FileOpener(Preferences& preferences, QWidget* window) : m_preferences(&preferences), m_window(window) {
    connect(&m_loading, &LatestJob::failed, this, [this](const QString& cause) {
        Q_EMIT busy({});
        showProblem(m_window, tr("The file cannot be opened"), cause);
    });
}

void FileOpener::open(const QString& path, const ReadOptions& options, const Use& use) {
    load(path, options, use, true);
}

void FileOpener::ask(const QString& path, const Use& use) { load(path, {.ecgColumn = noSuchColumn}, use, false); }

void FileOpener::load(const QString& path, const ReadOptions& options, const Use& use, bool mayRecall) {
    Q_EMIT busy(tr("Opening %1…").arg(path));
    const auto work = [path, options](const LatestJob::Progress&, const std::stop_token&) -> Outcome {
        try {
            return OpenedFile(path, options);
        } catch (const NeedsChoice& question) {
            return question.channels;
        }
    };
    m_loading.start(work, [this, path, use, mayRecall](Outcome outcome) {
        Q_EMIT busy({});
        if (auto* file = std::get_if<OpenedFile>(&outcome)) {
            m_preferences->addRecentFile(file->path);
            use(std::move(*file));
            return;
        }
        // Columns without names look alike in files that have nothing in common, so those are always shown first.
        const auto& channels = std::get<std::vector<ChannelInfo>>(outcome);
        const std::optional<ReadOptions> recalled = m_preferences->readOptions(layoutOf(channels));
        if (!mayRecall || !recalled || std::ranges::all_of(channels, &std::string::empty, &ChannelInfo::label)) {
            openDialogFor(path, channels, use);
            return;
        }
        const auto useWithNote = [use](OpenedFile file) {
            file.warnings << tr("The file was read with the choices made for an earlier one with the same columns. "
                                "\"Open with options\" changes them.");
            use(std::move(file));
        };
        load(path, *recalled, useWithNote, false);
    });
}

void FileOpener::openDialogFor(const QString& path, const std::vector<ChannelInfo>& channels, const Use& use) {
    const QString layout = layoutOf(channels);
    auto* dialog = new ImportDialog(QFileInfo(path).fileName(), channels,
                                    m_preferences->readOptions(layout).value_or(ReadOptions()), m_window);
    auto* job = new LatestJob(dialog);
    connect(dialog, &ImportDialog::changed, this, [this, path, dialog, job] { preview(path, *dialog, *job); });
    preview(path, *dialog, *job);
    openDialog(dialog, [this, path, layout, use](const ImportDialog& done) {
        m_preferences->setReadOptions(layout, done.options());
        load(path, done.options(), use, false);
    });
}

void FileOpener::preview(const QString& path, ImportDialog& dialog, LatestJob& job) {
    ReadOptions options = dialog.options();
    options.mostRows = 100'000;
    dialog.showProblem({});
    job.start([path, options](const LatestJob::Progress&, const std::stop_token&) { return previewOf(path, options); },
              [&dialog](const FilePreview& found) {
                  const Scene scene = found.file ? found.file->scene() : Scene();
                  dialog.showPreview(scene, found.file
                                                ? (QStringList(describeRates(scene)) + found.file->warnings).join('\n')
                                                : QString());
                  if (!found.problem.isEmpty()) {
                      dialog.showProblem(found.problem, found.remedy);
                  }
              });
}

} // namespace ecgait
