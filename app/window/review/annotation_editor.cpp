#include "app/window/review/annotation_editor.h"

#include "core/files/annotations/edit_log.h"
#include "widgets/controls/labels.h"

namespace ecgait {

/// Undoing is an edit too, so the log only ever grows.
class AnnotationEditor::Edit : public QUndoCommand {
public:
    Edit(AnnotationEditor& editor, const QString& title, Annotations before, Annotations after, QString reason)
        : QUndoCommand(title), m_editor(&editor), m_before(std::move(before)), m_after(std::move(after)),
          m_reason(std::move(reason)) {
        m_before.log = m_after.log = {};
    }

    void redo() override { m_editor->apply(m_after, std::exchange(m_reason, "redone")); }
    void undo() override { m_editor->apply(m_before, "undone"); }

private:
    AnnotationEditor* m_editor;
    Annotations m_before;
    Annotations m_after;
    QString m_reason;
};

AnnotationEditor::AnnotationEditor(FileDocument& document, std::function<QString()> reason)
    : QObject(&document), m_document(&document), m_reason(std::move(reason)),
      m_ofOtherSamples(document.file().store->ofOtherSamples()) {}

AnnotationEditor::~AnnotationEditor() { m_mailbox->close(); }

void AnnotationEditor::edit(const QString& title, const std::function<void(Annotations&)>& change,
                            const QString& reason) {
    Annotations after = m_document->annotations();
    change(after);
    if (after != m_document->annotations()) {
        m_undo.push(new Edit(*this, title, m_document->annotations(), std::move(after),
                             reason.isEmpty() ? m_reason() : reason));
    }
}

void AnnotationEditor::apply(Annotations next, const QString& reason) {
    m_document->setAnnotations(logged(m_document->annotations(), std::move(next), reason.toStdString()));
    // It may outlive this object, so only what it posts may touch `this`.
    runInOrderOfEdits([this, mailbox = m_mailbox, file = m_document->file(), analysis = m_document->analysis()] {
        try {
            file.store->save(analysis.annotations());
            const QString where = file.store->file().empty() ? file.path : pathText(file.store->file());
            mailbox->post([this, where] { Q_EMIT saved(where); });
        } catch (const std::exception& error) {
            mailbox->post([this, cause = toQt(error.what())] { Q_EMIT failed(cause); });
        }
    });
}

} // namespace ecgait
