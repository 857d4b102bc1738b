#include "widgets/plots/imf_traces.h"

#include "widgets/controls/labels.h"

#include <QObject>

namespace ecgait {

void ImfTraces::follow(const Scene& scene) {
    if (scene.results->window != m_window) {
        m_window = scene.results->window;
        m_traces.assign(m_window ? m_window->decomposition.imfs.size() + 1 : 0, nullptr);
    }
}

std::shared_ptr<const Trace> ImfTraces::operator[](int number) {
    const auto index = static_cast<std::size_t>(number - 1);
    if (index >= m_traces.size()) {
        return std::make_shared<Trace>();
    }
    if (!m_traces[index]) {
        const Decomposition& parts = m_window->decomposition;
        const std::vector<float>& values = index < parts.imfs.size() ? parts.imfs[index] : parts.residue;
        m_traces[index] = std::make_shared<Trace>(
            Signal{{Stream::Ecg, m_window->unit, m_window->span.start, m_window->rate, values}});
    }
    return m_traces[index];
}

QString whyNoImfs(const Scene& scene) {
    if (scene.results->window) {
        return {};
    }
    if (!scene.hasEcg) {
        return QObject::tr("No ECG");
    }
    if (scene.busy) {
        return QObject::tr("Decomposing…");
    }
    return scene.running ? QObject::tr("Waiting for 10 s of ECG")
                         : QObject::tr("Needs 10 s of unbroken ECG that is not flat");
}

BlankNotes notesAroundImfs(const Scene& scene) {
    if (!scene.results->window) {
        return {};
    }
    const TimeSpan span = scene.results->window->span;
    if (scene.running) {
        return {span, QObject::tr("Only the latest minute is decomposed"), QObject::tr("Not decomposed yet")};
    }
    const QString note = QObject::tr("Only %1 to %2 is decomposed").arg(clockText(span.start), clockText(span.end));
    return {span, note, note};
}

} // namespace ecgait
