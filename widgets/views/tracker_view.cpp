#include "widgets/views/tracker_view.h"

namespace ecgait {

TrackerView::TrackerView(TimeView& view)
    : PlotStack(view), m_ecg(addPlot(new EcgPlot(view), 3)), m_spectrogram(addPlot(new SpectrogramPlot(view), 9)),
      m_confidence(addPlot(new ConfidencePlot(view), 2)) {}

void TrackerView::fill(const Scene& scene) {
    m_ecg->setScene(scene);
    m_spectrogram->setResults(scene.plotted());
    m_confidence->setResults(scene.plotted());
    const bool isEmpty = scene.plotted()->tracking->seconds.empty() && scene.results->provisionalSeconds.empty();
    const QString why = scene.expectsResults() ? tr("Waiting for the tracker") : tr("Needs 6 s of unbroken ECG");
    m_spectrogram->setNotice(isEmpty ? (scene.hasEcg ? why : tr("No ECG")) : QString());
}

} // namespace ecgait
