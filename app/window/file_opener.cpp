#include "app/window/file_opener.h"

#include "app/window/dialogs.h"
#include "app/window/document.h"
#include "core/files/open_recording.h"
#include "widgets/controls/labels.h"
#include "widgets/dialogs/import_dialog.h"

#include <QCryptographicHash>
#include <QFileInfo>
#include <QRegularExpression>

#include <variant>

namespace ecgait {
namespace {

using Outcome = std::variant<OpenedFile, NeedsChoice>;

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
    std::optional<NeedsChoice> question;
    std::optional<TableDescription> table;
};

/// What there is to choose from in this part of the file, and in rows of this type.
std::optional<NeedsChoice> questionOf(const QString& path, const ReadOptions& options) {
    try {
        static_cast<void>(openRecording(QFile::encodeName(path).toStdString(), {.ecgColumn = noSuchColumn,
                                                                                .ecgChannel = options.ecgChannel,
                                                                                .part = options.part,
                                                                                .mostRows = 1,
                                                                                .table = options.table}));
    } catch (const NeedsChoice& question) {
        return question;
    } catch (const Error&) {
        return std::nullopt; // the preview tells why
    }
    return std::nullopt;
}

QString summaryOf(const OpenedFile& file) {
    QStringList lines(describeRates(file.scene()));
    for (const auto& [place, sensor] : file.recording->legs) {
        lines << FileOpener::tr("%1: from %2").arg(toQt(titleOf(place)), toQt(sensor.origin));
    }
    if (file.recording->start) {
        lines << FileOpener::tr("Start: %1").arg(toQt(file.recording->start->iso().substr(0, 19)).replace('T', ' '));
    }
    // The warnings point to this very dialog.
    static const QRegularExpression pointer(R"((; "Open with options" [a-z ]+| in "Open with options"))");
    return (lines + file.warnings).join('\n').remove(pointer);
}

/// Without a rate the shape of the signal is still worth seeing, so one is made up for the plot.
FilePreview previewOf(const QString& path, ReadOptions options) {
    FilePreview found{.question = questionOf(path, options)};
    options.onTable = [&found](const TableDescription& table) { found.table = table; };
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

void FileOpener::ask(const QString& path, const Use& use) { open(path, {.ecgColumn = noSuchColumn}, use, false); }

void FileOpener::open(const QString& path, const ReadOptions& options, const Use& use, bool mayRecall) {
    Q_EMIT busy(tr("Opening %1…").arg(path));
    const auto work = [path, options]() -> Outcome {
        try {
            return OpenedFile::annotated(path, options);
        } catch (const NeedsChoice& question) {
            return question;
        } catch (const Error& error) {
            if (options.ecgColumn == noSuchColumn) { // the options may be what it takes to read it at all
                return NeedsChoice(error, {});
            }
            throw;
        }
    };
    m_loading.start(work, [this, path, options, use, mayRecall](Outcome outcome) {
        Q_EMIT busy({});
        if (auto* file = std::get_if<OpenedFile>(&outcome)) {
            m_preferences->addRecentFile(file->path);
            use(std::move(*file));
            return;
        }
        // Columns without names look alike in files that have nothing in common, so those are always shown first.
        const NeedsChoice& question = std::get<NeedsChoice>(outcome);
        std::optional<ReadOptions> recalled = m_preferences->readOptions(layoutOf(question.channels));
        const bool isKnown =
            recalled && !std::ranges::all_of(question.channels, &std::string::empty, &ChannelInfo::label);
        recalled = recalled.value_or(ReadOptions());
        recalled->part = options.part;
        recalled->table = options.table == TableFormat() ? recalled->table : options.table;
        if (!mayRecall || !isKnown) {
            openDialogFor(path, question, *recalled, use);
            return;
        }
        const auto useWithNote = [use](OpenedFile file) {
            file.warnings << tr("The file was read with the choices made for an earlier one with the same columns. "
                                "\"Open with options\" changes them.");
            use(std::move(file));
        };
        open(path, *recalled, useWithNote, false);
    });
}

void FileOpener::openDialogFor(const QString& path, const NeedsChoice& question, const ReadOptions& options,
                               const Use& use) {
    auto* dialog = new ImportDialog(fileNameText(path), question.channels, options, m_window);
    dialog->offer(question);
    auto* job = new LatestJob(dialog);
    connect(dialog, &ImportDialog::changed, this, [this, path, dialog, job] { preview(path, *dialog, *job); });
    preview(path, *dialog, *job);
    openDialog(dialog, [this, path, use](const ImportDialog& done) {
        m_preferences->setReadOptions(layoutOf(done.channels()), done.options());
        open(path, done.options(), use, false);
    });
}

void FileOpener::preview(const QString& path, ImportDialog& dialog, LatestJob& job) {
    ReadOptions options = dialog.options();
    options.mostRows = 100'000;
    dialog.showProblem(dialog.whatIsMissing());
    job.start([path, options] { return previewOf(path, options); },
              [&dialog](const FilePreview& found) {
                  dialog.showPreview(found.file ? found.file->scene() : Scene(),
                                     found.file ? summaryOf(*found.file) : QString());
                  if (const QString missing = dialog.whatIsMissing(); !missing.isEmpty() || !found.problem.isEmpty()) {
                      dialog.showProblem(missing.isEmpty() ? found.problem : missing, found.remedy);
                  }
                  dialog.showTable(found.table);
                  if (found.question) {
                      dialog.offer(*found.question);
                  }
              });
}

} // namespace ecgait
