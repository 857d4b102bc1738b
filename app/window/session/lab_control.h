#pragma once

#include "app/common/belt_arguments.h"
#include "app/window/live_document.h"

#include <QPointer>

class QAction;
class QMenu;

namespace ecgait {

/// The switches for Lab Streaming Layer. They hold for one source, and are off again with the next.
class LabControl : public QObject {
    Q_OBJECT

public:
    LabControl(QWidget& window, QMenu& menu);
    /// Null while a file is under review.
    void setDocument(LiveDocument* document);
    /// They are for a source whose name starts so, and for no other that may be opened in its place.
    void useForNextSource(LslChoices choices, std::string name) {
        m_next = std::move(choices);
        m_nextName = std::move(name);
    }
    [[nodiscard]] bool isPublishing() const { return m_document && m_document->chain().lab().isPublishing(); }

private:
    /// Returns false, and tells the user, without liblsl.
    bool change(const std::function<void(LabLink&)>& step);
    void takeMarkersFrom(const std::string& stream);

    QWidget* m_window;
    QPointer<LiveDocument> m_document;
    QAction* m_publish;
    QAction* m_markers;
    LslChoices m_next;
    std::string m_nextName;
};

} // namespace ecgait
