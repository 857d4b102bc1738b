#include "app/window/document.h"

#include "core/files/annotations/annotation_store.h"

#include <QFile>
#include <QStringList>

namespace ecgait {

std::vector<std::filesystem::path> Document::Contents::inputs() const {
    std::vector<std::filesystem::path> files{QFile::encodeName(path).toStdString()};
    files.emplace_back(files.front().string() + std::string(annotationEnding));
    if (analysis) {
        files.insert(files.end(), analysis->recording().files.begin(), analysis->recording().files.end());
    }
    return files;
}

Output::Notes Document::Contents::write(const Output& output, const QString& to,
                                        const std::function<void(OutputSource&)>& complete,
                                        const std::stop_token& stop) const {
    const std::string file = QFile::encodeName(to).toStdString();
    output.check(file, inputs(), true);
    std::vector<std::string> seenLive;
    OutputSource source{.analysis = analysis
                                        ? *analysis
                                        : RecordingAnalysis::open(inputs().front(), {}, *pool, seenLive).with(settings),
                        .selection = selection,
                        .stop = stop};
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
