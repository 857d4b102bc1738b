#include "app/window/opened_file.h"

#include "app/common/platform/platform.h"
#include "app/window/background.h"
#include "core/files/open_recording.h"
#include "core/sources/belts/device_kinds.h"
#include "core/study/chest_traces.h"
#include "widgets/controls/labels.h"

#include <QFileInfo>

namespace ecgait {

OpenedFile::OpenedFile(const QString& file, const ReadOptions& options)
    : path(QFileInfo(file).absoluteFilePath()),
      recording(std::make_shared<Recording>(openRecording(QFile::encodeName(file).toStdString(), options))),
      warnings(toSentences(recording->notes)) {
    std::tie(ecg, acceleration) = chestTracesOf(recording);
}

OpenedFile OpenedFile::annotated(const QString& file, const ReadOptions& options) {
    waitForEdits();
    OpenedFile opened(file, options);
    opened.store = std::make_shared<AnnotationStore>(opened.recording, QFile::encodeName(opened.path).toStdString(),
                                                     annotationFolder());
    opened.warnings << toSentences(opened.store->warnings());
    return opened;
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
