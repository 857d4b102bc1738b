#include "widgets/controls/ratio_gauge.h"

#include "widgets/controls/theme.h"

#include <QPainter>

#include <array>

namespace ecgait {
namespace {

/// Each zone takes a third of the bar; the last one runs to infinity.
double placeOf(double ratio, const SelectionThresholds& limits) {
    if (ratio < limits.lowRatio) {
        return ratio / limits.lowRatio / 3.0;
    }
    if (ratio > limits.highRatio) {
        return 1.0 - limits.highRatio / ratio / 3.0;
    }
    return (1.0 + (ratio - limits.lowRatio) / std::max(limits.highRatio - limits.lowRatio, 1e-9)) / 3.0;
}

} // namespace

RatioGauge::RatioGauge() {
    setFixedHeight(2 * QFontMetrics(scaledFont(1.0)).height() + 10);
    setAccessibleName(tr("Ratio of the peaks of IMF 6"));
}

void RatioGauge::setSelection(const std::optional<ImfSelection>& selection) {
    m_selection = selection;
    update();
}

void RatioGauge::paintEvent(QPaintEvent* /*event*/) {
    const SelectionThresholds limits = m_selection ? m_selection->thresholds : SelectionThresholds();
    const std::array<std::pair<QString, Ink>, 3> zones{{{tr("under %1: IMF 7").arg(limits.lowRatio), Ink::Imf7},
                                                        {tr("IMF 7's peak decides"), Ink::Muted},
                                                        {tr("over %1: IMF 6").arg(limits.highRatio), Ink::Imf6}}};
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const double barTop = height() / 2.0;
    QRectF zone(0.0, barTop, width() / 3.0, height() - barTop);
    painter.setFont(scaledFont(0.92));
    for (const auto& [text, ink] : zones) {
        painter.fillRect(zone.adjusted(1.0, 0.0, -1.0, 0.0), colourOf(ink, 0.18));
        painter.setPen(colourOf(Ink::Text));
        painter.drawText(zone, Qt::AlignCenter, text);
        zone.translate(zone.width(), 0.0);
    }
    if (m_selection) {
        const double x = std::clamp(placeOf(m_selection->ratio, limits) * width(), 6.0, width() - 6.0);
        painter.setPen(Qt::NoPen);
        painter.setBrush(colourOf(Ink::Text));
        painter.drawPolygon(QPolygonF({{x - 6.0, barTop - 10.0}, {x + 6.0, barTop - 10.0}, {x, barTop + 1.0}}));
        const bool onLeft = x > width() / 2.0;
        painter.setPen(colourOf(Ink::Text));
        painter.setFont(scaledFont(1.0, QFont::Bold));
        painter.drawText(onLeft ? QRectF(0.0, 0.0, x - 10.0, barTop) : QRectF(x + 10.0, 0.0, width(), barTop),
                         static_cast<int>(Qt::AlignVCenter | (onLeft ? Qt::AlignRight : Qt::AlignLeft)),
                         tr("Ratio %1").arg(m_selection->ratio, 0, 'f', 2));
    }
}

} // namespace ecgait
