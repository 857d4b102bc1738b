#include "app/window/opened_file.h"

#include "core/files/open_recording.h"
#include "core/sources/belts/device_kinds.h"
#include "core/study/chest_traces.h"
#include "widgets/controls/labels.h"

#include <QFileInfo>

namespace ecgait {

OpenedFile::OpenedFile(const QString& file, const ReadOptions& options)
    : path(QFileInfo(file).absoluteFilePath()),
      recording(std::make_shared<Recording>(openRecording(QFile::encodeName(file).toStdString(), options))),
      results(std::make_shared<SharedResults>(recording)), warnings(toSentences(recording->notes)) {
    std::tie(ecg, acceleration) = chestTracesOf(recording);
}

Scene OpenedFile::scene() const {
    return {.ecg = ecg,
            .acceleration = acceleration,
            .extent = {Seconds{}, recording->duration()},
            .simulated = recording->isSimulated,
            .hasEcg = !recording->ecg.empty(),
            .hasAcceleration = !recording->acceleration.empty(),
            .beltKind = beltKindOf(*recording)};
}

QString OpenedFile::name() const { return fileNameText(path); }

} // namespace ecgait
