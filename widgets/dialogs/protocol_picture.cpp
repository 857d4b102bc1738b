#include "widgets/dialogs/protocol_picture.h"

#include "widgets/controls/labels.h"
#include "widgets/controls/theme.h"

#include <QPainter>

namespace ecgait {

ProtocolPicture::ProtocolPicture() {
    setObjectName("protocolPicture");
    setAccessibleName(tr("Speed and incline over time"));
    setFixedHeight(150);
}

void ProtocolPicture::setProtocol(Protocol protocol) {
    m_protocol = std::move(protocol);
    update();
}

void ProtocolPicture::paintEvent(QPaintEvent* /*event*/) {
    const auto lengthOf = [](const Stage& stage) {
        return stage.length < Stage::endless ? stage.length.count() : 120.0;
    };
    double total = 0.0;
    double fastest = 0.0;
    double steepest = 0.0;
    double lowest = 0.0;
    for (const Stage& stage : m_protocol.stages) {
        total += stage.change.count() + lengthOf(stage);
        fastest = std::max(fastest, stage.trial.speedKmh.value_or(0.0));
        steepest = std::max(steepest, stage.trial.inclinePercent.value_or(0.0));
        lowest = std::min(lowest, stage.trial.inclinePercent.value_or(0.0));
    }
    QPainter painter(this);
    painter.fillRect(rect(), palette().base());
    const QRectF area = QRectF(rect()).adjusted(10, fontMetrics().height() + 10, -10, -fontMetrics().height() - 6);
    QPolygonF incline;
    for (double time = 0.0; const Stage& stage : m_protocol.stages) {
        const double left = area.left() + area.width() * (time += stage.change.count()) / total;
        const double right = area.left() + area.width() * (time += lengthOf(stage)) / total;
        const double high = 2.0 + (area.height() - 2.0) * stage.trial.speedKmh.value_or(0.0) / std::max(fastest, 1.0);
        painter.fillRect(QRectF(left, area.bottom() - high, std::max(1.0, right - left - 1.0), high),
                         colourOf(Ink::Imf7, stage.until.kind == StageEnd::Kind::Time ? 0.7 : 0.35));
        const double level = area.bottom() - area.height() * (stage.trial.inclinePercent.value_or(0.0) - lowest) /
                                                 std::max(steepest - lowest, 10.0);
        incline << QPointF(left, level) << QPointF(right, level);
    }
    const QRect frame = rect().adjusted(10, 4, -10, -3);
    if (steepest > lowest) {
        painter.setPen(QPen(colourOf(Ink::Imf6), 2.0));
        painter.drawPolyline(incline);
        painter.drawText(frame, Qt::AlignTop | Qt::AlignRight, tr("Incline, %1 to %2 %").arg(lowest).arg(steepest));
    }
    painter.setPen(colourOf(Ink::Imf7));
    painter.drawText(frame, Qt::AlignTop, tr("Speed, up to %1 km/h").arg(fastest));
    painter.setPen(colourOf(Ink::Muted));
    painter.drawText(frame, Qt::AlignBottom, "0:00");
    const bool isOpen = std::ranges::count(m_protocol.stages, Stage::endless, &Stage::length) > 0;
    painter.drawText(frame, Qt::AlignBottom | Qt::AlignRight,
                     clockText(m_protocol.length()) + (isOpen ? tr(", and the stages without a length") : QString()));
}

} // namespace ecgait
