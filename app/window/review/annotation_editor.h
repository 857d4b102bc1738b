#pragma once

#include "app/window/file_document.h"

#include <QUndoStack>

namespace ecgait {

/// The one way in which the window changes the user's work on a file: each edit is logged, shown, stored at once, and
/// can be undone.
class AnnotationEditor : public QObject {
    Q_OBJECT

public:
    /// It goes with the document. `reason` tells what the user has given as the reason for edits.
    AnnotationEditor(FileDocument& document, std::function<QString()> reason);
    ~AnnotationEditor() override;

    /// `title` completes "Undo". Nothing happens if nothing changes.
    void edit(const QString& title, const std::function<void(Annotations&)>& change, const QString& reason = {});
    [[nodiscard]] FileDocument& document() const { return *m_document; }
    [[nodiscard]] QUndoStack& undoStack() { return m_undo; }
    [[nodiscard]] QString reason() const { return m_reason(); }
    /// Work under the file's name that was done on other samples.
    [[nodiscard]] const std::optional<Annotations>& ofOtherSamples() const { return m_ofOtherSamples; }

Q_SIGNALS:
    void saved(const QString& where);
    void failed(const QString& cause);

private:
    class Edit;

    void apply(Annotations next, const QString& reason);

    FileDocument* m_document;
    std::function<QString()> m_reason;
    std::optional<Annotations> m_ofOtherSamples;
    QUndoStack m_undo;
    std::shared_ptr<Mailbox> m_mailbox = std::make_shared<Mailbox>(*this);
};

} // namespace ecgait
