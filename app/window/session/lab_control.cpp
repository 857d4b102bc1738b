#include "app/window/session/lab_control.h"

#include "app/window/background.h"
#include "app/window/dialogs.h"
#include "core/session/lsl/streams.h"
#include "widgets/controls/described.h"
#include "widgets/controls/labels.h"

#include <QInputDialog>
#include <QMenu>

#include <utility>

namespace ecgait {

LabControl::LabControl(QWidget& window, QMenu& menu)
    : QObject(&window), m_window(&window), m_publish(menu.addAction(tr("Publish over &LSL"))),
      m_markers(menu.addAction(tr("Take markers from LSL…"))) {
    described(m_publish, "publish", tr("Offer the signals, results and markers to anyone on the network"))
        ->setCheckable(true);
    connect(m_publish, &QAction::triggered, this, [this](bool isOn) {
        m_publish->setChecked(change([isOn](LabLink& lab) { lab.setPublishing(isOn); }) && isOn);
    });
    connect(m_markers, &QAction::triggered, this, [this] {
        auto* dialog = new QInputDialog(m_window);
        dialog->setLabelText(tr("Record the markers in the stream with this name:"));
        openDialog(dialog, [this](const QInputDialog& done) { takeMarkersFrom(done.textValue().toStdString()); });
    });
    setDocument(nullptr);
}

void LabControl::setDocument(LiveDocument* document) {
    m_document = document;
    m_publish->setChecked(false);
    m_publish->setEnabled(document != nullptr);
    m_markers->setEnabled(document != nullptr);
    const LslChoices asked = std::exchange(m_next, {});
    if (document == nullptr || !document->source().info().name.starts_with(m_nextName)) {
        return;
    }
    if (asked.publishes) {
        m_publish->trigger();
    }
    takeMarkersFrom(asked.markers);
}

void LabControl::takeMarkersFrom(const std::string& stream) {
    if (!stream.empty()) {
        change([stream](LabLink& lab) { lab.takeMarkersFrom(stream); });
    }
}

bool LabControl::change(const std::function<void(LabLink&)>& step) {
    const Finding library = checkLsl();
    if (!library.isFine) {
        showProblem(m_window, tr("Lab Streaming Layer"), toSentence(library.text));
    } else if (m_document) {
        // A plain pointer will do, as the chain's end comes later in the same queue.
        runInTurn([step, lab = &m_document->chain().lab()] { step(*lab); });
    }
    return library.isFine;
}

} // namespace ecgait
