#include "widgets/controls/status_line.h"

#include "core/sources/belts/status_text.h"
#include "widgets/controls/boxes.h"
#include "widgets/controls/described.h"

#include <QPainter>
#include <QTextDocument>

namespace ecgait {
namespace {

/// Takes the room that is left, and marks only as much of it as its text needs.
class Notice : public QLabel {
public:
    Notice() {
        setTextFormat(Qt::PlainText);
        setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        constexpr int padding = 8;
        const QString shown = fontMetrics().elidedText(text(), Qt::ElideRight, width() - 2 * padding);
        const QRect mark(0, 0, fontMetrics().horizontalAdvance(shown) + 2 * padding, height());
        QPainter painter(this);
        painter.fillRect(mark, QColor(0xf0, 0xe4, 0x42));
        painter.setPen(Qt::black);
        painter.drawText(mark, Qt::AlignCenter, shown);
    }
};

} // namespace

StatusLine::StatusLine() : m_trouble(new Notice) {
    setSizeGripEnabled(false);
    setContentsMargins(8, 0, 8, 2);
    m_simulated->setStyleSheet("background: #f0e442; color: black; font-weight: bold; padding: 1px 8px");
    m_status->setMinimumWidth(1); // a long text must not widen the window
    m_progress->setFixedWidth(160);
    described(m_warningsButton, "warnings", tr("Read what was repaired, assumed or left out"), tr("Warnings"));
    // As permanent widgets, which a message does not hide.
    auto* left = new QWidget;
    QBoxLayout* row = horizontalBox({m_publishing, m_simulated, m_status, {m_trouble, 1}}, left);
    row->setContentsMargins(0, 0, 0, 0);
    row->addStretch();
    addPermanentWidget(left, 1);
    connect(this, &QStatusBar::messageChanged, this, &StatusLine::showText);
    m_trouble->setObjectName("trouble");
    m_trouble->hide();
    described(m_stop, "stopBelt", tr("End the link, to spare the belt's battery"));
    m_stop->setText(tr("Stop the &belt"));
    m_progress->setAccessibleName(tr("Progress of the count"));
    connect(m_stop, &QToolButton::clicked, this, &StatusLine::stopAsked);
    for (QWidget* widget : std::initializer_list<QWidget*>{m_stop, m_progress, m_warningsButton, m_settings}) {
        widget->setMaximumHeight(m_simulated->sizeHint().height() + 2);
        addPermanentWidget(widget);
        widget->hide();
    }
    m_simulated->hide();
    m_publishing->setStyleSheet("background: #b42318; color: white; font-weight: bold; padding: 1px 8px");
    m_publishing->hide();
    connect(m_warningsButton, &QToolButton::clicked, this,
            [this] { showProblem(this, tr("Warnings"), m_warnings.join("\n\n")); });
}

void StatusLine::setStatus(const QString& text, bool simulated) {
    m_statusText = text;
    showText();
    m_simulated->setVisible(simulated);
}

void StatusLine::showText() {
    m_status->setText(safeToShow(currentMessage().isEmpty() ? m_statusText : currentMessage()));
}

/// Qt would write the message under the badge; `showText` puts it beside it.
void StatusLine::paintEvent(QPaintEvent* /*event*/) {}

void StatusLine::setSourceStatus(const SourceStatus& status) {
    const std::string trouble = describeTrouble(status);
    const QString text = trouble.empty() ? QString() : toSentence(trouble);
    if (text != m_trouble->text()) {
        m_trouble->setText(text);
        m_trouble->setToolTip(Qt::convertFromPlainText(text, Qt::WhiteSpaceNormal));
        m_trouble->setVisible(!text.isEmpty());
    }
    m_stop->setVisible(status.seemsAbandoned);
}

void StatusLine::setProgress(int percent) {
    m_progress->setVisible(percent >= 0);
    m_progress->setValue(percent);
}

void StatusLine::setWarnings(const QStringList& warnings) {
    m_warnings = warnings;
    m_warningsButton->setText(warnings.size() == 1 ? tr("⚠ 1 &warning") : tr("⚠ %1 &warnings").arg(warnings.size()));
    m_warningsButton->setVisible(!warnings.isEmpty());
}

void StatusLine::setPublishedSettings(bool published) { m_settings->setVisible(!published); }

} // namespace ecgait
