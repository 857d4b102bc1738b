#pragma once

#include "core/sources/source.h"
#include "widgets/controls/labels.h"

#include <QProgressBar>
#include <QStatusBar>
#include <QToolButton>

namespace ecgait {

/// The source and its state, progress, and the warnings behind a button.
class StatusLine : public QStatusBar {
    Q_OBJECT

public:
    StatusLine();

    void setStatus(const QString& text, bool simulated);
    /// Shows the source's problem or warnings, and offers to stop a belt that seems to be off the body.
    void setSourceStatus(const SourceStatus& status);
    /// -1 hides it.
    void setPublishing(bool isOn) { m_publishing->setVisible(isOn); }
    void setProgress(int percent);
    void setWarnings(const QStringList& warnings);
    void setPublishedSettings(bool published);

Q_SIGNALS:
    void stopAsked();

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void showText();

    QString m_statusText;
    QLabel* m_publishing = plainLabel(tr("ECG ON THE NETWORK"), "publishing");
    QLabel* m_simulated = plainLabel(tr("SIMULATED: no real person"), "simulated");
    QLabel* m_status = plainLabel({}, "status");
    QLabel* m_trouble;
    QToolButton* m_stop = new QToolButton;
    QLabel* m_settings = plainLabel(tr("Not the published settings"));
    QProgressBar* m_progress = new QProgressBar;
    QToolButton* m_warningsButton = new QToolButton;
    QStringList m_warnings;
};

} // namespace ecgait
