#include "app/window/document.h"

#include "core/counting/history/rechoosing.h"
#include "core/files/open_recording.h"

#include <QFile>
#include <QStringList>

namespace ecgait {

std::vector<std::filesystem::path> Document::Contents::inputs() const {
    std::vector<std::filesystem::path> files{QFile::encodeName(path).toStdString()};
    if (results) {
        files.insert(files.end(), results->recording().files.begin(), results->recording().files.end());
    }
    return files;
}

Results Document::Contents::countsOf(TimeSpan span, const Progress& progress, const std::stop_token& stop) const {
    return withThresholds(results->ofSpan(span, apartFromThresholds(settings), *pool, progress, stop), settings);
}

Output::Notes Document::Contents::write(const Output& output, const QString& to, const MotionSettings& motion,
                                        const std::function<void(OutputSource&)>& complete,
                                        const std::stop_token& stop) const {
    const std::string input = QFile::encodeName(path).toStdString();
    const std::string file = QFile::encodeName(to).toStdString();
    const auto shared =
        results ? results : std::make_shared<SharedResults>(std::make_shared<Recording>(openRecording(input)));
    output.check(file, inputs(), true);
    std::shared_ptr<const Motion> held;
    OutputSource source{.recording = shared->recording(),
                        .selection = selection,
                        .settings = settings,
                        .pool = pool,
                        .stop = stop,
                        .reference = shared->reference()};
    source.motion = [&]() -> const Motion& { return *(held = held ? held : shared->motion(motion, stop)); };
    source.counts = [&] {
        return Contents{settings, pool, path, shared}.countsOf(source.span(), source.progress, stop);
    };
    complete(source);
    return output.write(source, file);
}

QString describeRates(const Scene& scene) {
    QStringList parts;
    for (const auto& [name, trace] : {std::pair(Document::tr("ECG %1 Hz"), scene.ecg),
                                      std::pair(Document::tr("accelerometer %1 Hz"), scene.acceleration)}) {
        if (!trace->segments().empty()) {
            parts << name.arg((scene.running ? trace->segments().back().rate : usualRate(trace->segments())).count(), 0,
                              'g', 4);
        }
    }
    if (!scene.legs->empty()) {
        parts << (scene.legs->size() == 1 ? Document::tr("1 leg sensor")
                                          : Document::tr("%1 leg sensors").arg(scene.legs->size()));
    }
    return parts.join(", ");
}

} // namespace ecgait
