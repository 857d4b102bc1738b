#include "widgets/views/treadmill_display.h"

#include <QKeyEvent>
#include <QPainter>

namespace ecgait {
namespace {

/// As large as the box allows, on one line or, if that would be too small to read, on two.
void writeFitted(QPainter& painter, const QRectF& box, const QString& text, const QColor& colour, Qt::Alignment side) {
    QFont font = scaledFont(1.0, QFont::Bold);
    font.setPixelSize(100);
    const QFontMetricsF metrics(font);
    const double high = box.height() / metrics.height();
    const double wide = box.width() / std::max(1.0, metrics.horizontalAdvance(text + ' '));
    const bool wraps = wide < 0.45 * high;
    font.setPixelSize(
        std::max(6, static_cast<int>(100.0 * (wraps ? std::min(high / 2.0, 1.7 * wide) : std::min(high, wide)))));
    painter.setFont(font);
    painter.setPen(colour);
    painter.drawText(
        box, static_cast<int>((side | Qt::AlignVCenter).toInt()) | (wraps ? Qt::TextWordWrap : Qt::TextSingleLine),
        text);
}

QString countText(const Tally& tally, std::size_t pending = 0) {
    return tally.history.counted.empty() && pending == 0 ? "–" : QString::number(tally.steps + pending);
}

} // namespace

TreadmillDisplay::TreadmillDisplay(QWidget* parent) : QWidget(parent, Qt::Window) {
    setWindowTitle(tr("Treadmill display"));
    setAccessibleName(windowTitle());
    setCursor(Qt::BlankCursor);
}

void TreadmillDisplay::setContent(const Instruction& instruction, const Scene& scene, const QStringList& warnings) {
    const Results& results = scene.trial ? *scene.trial->results : *scene.results;
    const TrackedSecond* now = scene.currentSecond();
    Content content{instruction, {}, warnings.join(' ')};
    const bool isKnown = now != nullptr && now->state != GaitState::Unknown;
    const bool byReference = scene.hasAcceleration && !results.referenceDoubt.isDoubtful();
    const double cadence =
        byReference ? results.reference.history.latestCadence() : (isKnown ? stepsPerMinute(now->stride) : 0.0);
    content.figures = {{tr("Heart rate"),
                        now != nullptr && now->heartBpm ? QString::number(*now->heartBpm, 'f', 0) : "–", Ink::Warning},
                       {tr("Cadence"), byReference || isKnown ? QString::number(cadence, 'f', 0) : "–", Ink::Text},
                       {scene.trial ? tr("Steps in %1").arg(toQt(scene.trial->name)) : tr("Tracker"),
                        countText(results.ecg[defaultMethod], results.pendingSteps), Ink::Tracker}};
    if (scene.hasAcceleration) {
        content.figures.push_back(
            {byReference ? tr("Reference") : tr("Reference, in doubt"), countText(results.reference), Ink::Reference});
    }
    if (results.latestSecond() != nullptr && (now == nullptr || now->state == GaitState::Unknown)) {
        content.warning = (tr("No usable ECG. ") + content.warning).trimmed();
    }
    if (scene.simulated) {
        content.instruction.heading = tr("SIMULATED · %1").arg(instruction.heading);
    }
    if (content != m_content) {
        m_content = std::move(content);
        setAccessibleDescription(
            QStringList{m_content.instruction.heading, instruction.order, instruction.clock, m_content.warning}.join(
                ' '));
        update();
    }
}

void TreadmillDisplay::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), palette().base());
    // In shares of the screen.
    const auto box = [this](double left, double top, double wide, double high) {
        return QRectF(left * width(), top * height(), wide * width(), high * height());
    };
    const Instruction& told = m_content.instruction;
    writeFitted(painter, box(0.03, 0.02, 0.94, 0.11), told.heading, colourOf(Ink::Muted), Qt::AlignLeft);
    writeFitted(painter, box(0.03, 0.14, told.clock.isEmpty() ? 0.94 : 0.62, 0.33), told.order, colourOf(told.ink),
                Qt::AlignLeft);
    writeFitted(painter, box(0.67, 0.14, 0.3, 0.33), told.clock, colourOf(Ink::Text), Qt::AlignRight);
    const double each = 0.96 / static_cast<double>(std::max<std::size_t>(1, m_content.figures.size()));
    for (double left = 0.02; const Figure& figure : m_content.figures) {
        writeFitted(painter, box(left, 0.5, each, 0.06), figure.title, colourOf(figure.ink), Qt::AlignHCenter);
        writeFitted(painter, box(left, 0.56, each, 0.22), figure.value, colourOf(Ink::Text), Qt::AlignHCenter);
        left += each;
    }
    if (m_content.warning.isEmpty()) {
        writeFitted(
            painter, box(0.03, 0.94, 0.94, 0.035),
            tr("M sets a marker, N ends the stage, V enters values, P pauses or goes on, and Esc leaves this display"),
            colourOf(Ink::Muted), Qt::AlignHCenter);
    } else {
        painter.fillRect(box(0.0, 0.8, 1.0, 0.2), QColor(0xb4, 0x23, 0x18));
        writeFitted(painter, box(0.02, 0.81, 0.96, 0.18), m_content.warning, Qt::white, Qt::AlignHCenter);
    }
}

void TreadmillDisplay::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape) {
        close();
    } else {
        QWidget::keyPressEvent(event);
    }
}

} // namespace ecgait
