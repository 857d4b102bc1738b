#include "widgets/views/signals_view.h"

namespace ecgait {

SignalsView::SignalsView(TimeView& view)
    : PlotStack(view), m_ecg(addPlot(new EcgPlot(view), 4)),
      m_acceleration(addPlot(new TracePlot(view, TracePlot::Style::Raw), 3)),
      m_imf6(addPlot(new TracePlot(view, TracePlot::Style::Mode), 3)),
      m_imf7(addPlot(new TracePlot(view, TracePlot::Style::Mode), 3)) {
    m_ecg->setObjectName("ecg");
    m_acceleration->setObjectName("acceleration");
    m_acceleration->setMarkReach(Seconds(0.12));
    m_imf6->setObjectName("imf6");
    m_imf7->setObjectName("imf7");
}

void SignalsView::fill(const Scene& scene) {
    setShown(m_ecg, scene.hasEcg || !scene.hasAcceleration);
    setShown(m_acceleration, scene.hasAcceleration);
    setShown(m_imf6, scene.hasEcg);
    setShown(m_imf7, scene.hasEcg);
    m_ecg->setScene(scene);

    m_acceleration->setHeading(tr("Accelerometer, steps marked"), Ink::Reference);
    m_acceleration->setTrace(scene.acceleration);
    const Results& results = scene.plotted()->referenceSource == scene.reference ? *scene.plotted() : *scene.results;
    m_acceleration->setMarks((results.corrected ? results.corrected->reference : results.reference.history).times);

    m_imfs.follow(scene);
    fillImf(*m_imf6, 6, scene);
    fillImf(*m_imf7, 7, scene);
}

void SignalsView::fillImf(TracePlot& plot, int number, const Scene& scene) {
    const std::vector<Seconds>& strides = m_imfs.stridesOf(number);
    const auto firstSeen = std::ranges::lower_bound(strides, view().span().start);
    const bool chosen = firstSeen != strides.end() && *firstSeen < view().span().end;
    plot.setHeading((chosen ? tr("IMF %1, chosen: a dot is two steps") : tr("IMF %1")).arg(number), inkOfImf(number));
    plot.setNotice(whyNoImfs(scene));
    plot.setBlankNotes(notesAroundImfs(scene));
    plot.setTrace(m_imfs[number]);
    plot.setMarks(strides);
}

} // namespace ecgait
