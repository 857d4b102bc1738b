#pragma once

#include "core/files/annotations/annotation_store.h"
#include "core/files/read_options.h"
#include "widgets/plots/scene.h"

#include <QStringList>

namespace ecgait {

/// A recording with its traces. Making one takes long, so it is done away from the GUI thread.
struct OpenedFile {
    /// Throws `Error`, naming the file.
    OpenedFile(const QString& file, const ReadOptions& options);
    /// The same, with the user's work on it.
    [[nodiscard]] static OpenedFile annotated(const QString& file, const ReadOptions& options);

    [[nodiscard]] QString name() const;
    /// Without results.
    [[nodiscard]] Scene scene() const;

    QString path;
    std::shared_ptr<const Recording> recording;
    std::shared_ptr<AnnotationStore> store; ///< null for a preview
    std::shared_ptr<const Trace> ecg;
    std::shared_ptr<const Trace> acceleration;
    QStringList warnings;
};

} // namespace ecgait
