#include "widgets/views/spectra_panel.h"

#include "core/sources/belts/device_kinds.h"
#include "widgets/controls/boxes.h"
#include "widgets/controls/described.h"
#include "widgets/controls/ratio_gauge.h"

#include <QAction>
#include <QToolButton>

namespace ecgait {

SpectraPanel::SpectraPanel(const TimeView& view)
    : m_view(&view), m_pin(new QAction(tr("&Pin the spectra"), this)),
      m_unpin(new QAction(tr("Unpin the spe&ctra"), this)), m_imf6(new SpectrumPlot(6)), m_imf7(new SpectrumPlot(7)),
      m_gauge(new RatioGauge) {
    setMinimumSize(400, 120);
    m_decision->setFont(scaledFont(1.0, QFont::Bold));
    m_decision->setAlignment(Qt::AlignCenter);
    m_basis->setFont(scaledFont(0.92));
    m_basis->setAlignment(Qt::AlignCenter);

    QBoxLayout* foot = horizontalBox({{m_decision, 1}});
    QBoxLayout* layout = verticalBox({{m_imf6, 1}, {m_imf7, 1}, m_gauge, foot, m_basis}, this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(2);

    described(m_pin, "pin", tr("Keep these spectra on the plots, to compare others with them (Ctrl+P)"));
    m_pin->setIconText(tr("Pin"));
    m_pin->setShortcut(Qt::CTRL | Qt::Key_P);
    described(m_unpin, "unpin", tr("Take the pinned spectra away (Ctrl+Shift+P)"));
    m_unpin->setIconText(tr("Unpin"));
    m_unpin->setShortcut(Qt::CTRL | Qt::SHIFT | Qt::Key_P);
    for (QAction* action : pinCommands()) {
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        button->setFocusPolicy(Qt::NoFocus);
        foot->addWidget(button);
        action->setEnabled(false);
    }
    connect(m_pin, &QAction::triggered, this, &SpectraPanel::pin);
    connect(m_unpin, &QAction::triggered, this, [this] { setPins({}); });
    for (const SpectrumPlot* plot : {m_imf6, m_imf7}) {
        connect(plot, &SpectrumPlot::thresholdsDragged, this, &SpectraPanel::thresholdsDragged);
    }
}

/// A pin goes by the name of its trial, if that covers most of it. The oldest gives way.
void SpectraPanel::pin() {
    const TimeSpan span = m_window->span;
    QString name = tr("%1 to %2").arg(clockText(span.start), clockText(span.end));
    for (const Trial& trial : m_view->trials()) {
        if (std::min(span.end, trial.span.end) - std::max(span.start, trial.span.start) > 0.8 * span.length()) {
            name = toQt(trial.name).simplified().left(24) + ", " + clockText(span.start);
        }
    }
    std::vector<PinnedSpectra> pins = m_imf6->pins();
    std::erase_if(pins, [this](const PinnedSpectra& each) { return each.window == m_window; });
    pins.push_back({name, m_window});
    if (pins.size() > SpectrumPlot::mostPins) {
        pins.erase(pins.begin());
    }
    setPins(pins);
}

void SpectraPanel::setPins(const std::vector<PinnedSpectra>& pins) {
    m_imf6->setPins(pins);
    m_imf7->setPins(pins);
    m_unpin->setEnabled(!pins.empty());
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
    m_pin->setEnabled(m_window != nullptr);
    m_gauge->setSelection(m_window ? std::optional(m_window->selection) : std::nullopt);
    m_decision->setText(m_window ? toQt(m_window->selection.inWords()) : QString());
    m_basis->setText(
        m_window ? tr("From the ECG of %1 to %2").arg(clockText(m_window->span.start), clockText(m_window->span.end))
                 : QString());
}

} // namespace ecgait
