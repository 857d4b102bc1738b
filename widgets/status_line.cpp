#include "widgets/status_line.h"

#include "widgets/labels.h"

#include <QProgressBar>
#include <QToolButton>

namespace ecgait {

StatusLine::StatusLine(QWidget* parent)
    : QStatusBar(parent), m_simulated(plainLabel(tr("SIMULATED: no real person"))), m_status(plainLabel()),
      m_settings(plainLabel(tr("Not the published settings"))), m_progress(new QProgressBar),
      m_warningsButton(new QToolButton) {
    setSizeGripEnabled(false);
    setContentsMargins(8, 0, 8, 2);
    m_simulated->setObjectName("simulated");
    m_simulated->setStyleSheet("background: #f0e442; color: black; font-weight: bold; padding: 1px 8px");
    m_status->setObjectName("status");
    m_status->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    m_progress->setFixedWidth(160);
    m_warningsButton->setObjectName("warnings");
    addWidget(m_simulated);
    addWidget(m_status, 1);
    for (QWidget* widget : std::initializer_list<QWidget*>{m_progress, m_warningsButton, m_settings}) {
        widget->setMaximumHeight(m_simulated->sizeHint().height() + 2);
        addPermanentWidget(widget);
        widget->hide();
    }
    m_simulated->hide();
    connect(m_warningsButton, &QToolButton::clicked, this,
            [this] { showProblem(this, tr("Warnings"), m_warnings.join("\n\n")); });
}

void StatusLine::setStatus(const QString& text, bool simulated) {
    m_status->setText(text);
    m_simulated->setVisible(simulated);
}

void StatusLine::setProgress(int percent) {
    m_progress->setVisible(percent >= 0);
    m_progress->setValue(percent);
}

void StatusLine::setWarnings(const QStringList& warnings) {
    m_warnings = warnings;
    m_warningsButton->setText(warnings.size() == 1 ? tr("⚠ 1 warning") : tr("⚠ %1 warnings").arg(warnings.size()));
    m_warningsButton->setVisible(!warnings.isEmpty());
}

void StatusLine::setPublishedSettings(bool published) { m_settings->setVisible(!published); }

} // namespace ecgait
