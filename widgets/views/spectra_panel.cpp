#include "widgets/views/spectra_panel.h"

#include "core/sources/belts/device_kinds.h"
#include "widgets/controls/labels.h"
#include "widgets/controls/ratio_gauge.h"
#include "widgets/plots/spectrum_plot.h"

#include <QVBoxLayout>

namespace ecgait {

SpectraPanel::SpectraPanel(QWidget* parent)
    : QWidget(parent), m_imf6(new SpectrumPlot(6)), m_imf7(new SpectrumPlot(7)), m_gauge(new RatioGauge),
      m_decision(plainLabel()), m_basis(plainLabel()) {
    setMinimumSize(400, 120);
    m_decision->setObjectName("decision");
    m_decision->setFont(scaledFont(1.1, QFont::Bold));
    m_decision->setWordWrap(true);
    m_decision->setAlignment(Qt::AlignCenter);
    m_basis->setFont(scaledFont(0.92));
    m_basis->setForegroundRole(QPalette::PlaceholderText);
    m_basis->setAlignment(Qt::AlignCenter);

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(2);
    layout->addWidget(m_imf6, 1);
    layout->addWidget(m_imf7, 1);
    layout->addWidget(m_gauge);
    layout->addWidget(m_decision);
    layout->addWidget(m_basis);
}

/// On a low screen the spectra need the room, and the decision says the same in words.
void SpectraPanel::resizeEvent(QResizeEvent* /*event*/) {
    const bool isRoomy = height() >= 22 * fontMetrics().height();
    m_gauge->setVisible(isRoomy);
    m_basis->setVisible(isRoomy);
    // Room for the longest decision, so that the plots do not jump when it changes.
    m_decision->setFixedHeight((isRoomy ? 3 : 2) * m_decision->fontMetrics().lineSpacing());
}

void SpectraPanel::markLinesOf(const std::string& beltKind) {
    const std::vector<DeviceKind> kinds = beltKinds();
    const auto found = std::ranges::find(kinds, beltKind, &DeviceKind::key);
    const DeviceKind kind = found == kinds.end() ? DeviceKind() : *found;
    for (SpectrumPlot* plot : {m_imf6, m_imf7}) {
        plot->setBeltLines(toQt(kind.label), kind.ownLines);
    }
}

void SpectraPanel::setScene(const Scene& scene) {
    m_imf6->setScene(scene);
    m_imf7->setScene(scene);
    if (scene.results->window == m_window) {
        return;
    }
    m_window = scene.results->window;
    m_gauge->setSelection(m_window ? std::optional(m_window->selection) : std::nullopt);
    m_decision->setText(m_window ? toQt(m_window->selection.inWords()) : QString());
    m_basis->setText(
        m_window ? tr("From the ECG of %1 to %2").arg(clockText(m_window->span.start), clockText(m_window->span.end))
                 : QString());
}

} // namespace ecgait
