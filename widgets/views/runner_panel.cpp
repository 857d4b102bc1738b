#include "widgets/views/runner_panel.h"

#include "widgets/controls/forms.h"
#include "widgets/controls/theme.h"

#include <QAction>
#include <QGridLayout>
#include <QToolButton>

namespace ecgait {
namespace {

QString paceOf(const Trial& trial) {
    if (trial.speedKmh.value_or(0.0) == 0.0) {
        return toQt(trial.name);
    }
    const QString speed = QString("%1 km/h").arg(*trial.speedKmh, 0, 'f', 1);
    return trial.inclinePercent.value_or(0.0) != 0.0 ? QString("%1, %2 %").arg(speed, numberText(trial.inclinePercent))
                                                     : speed;
}

Instruction instructionInTrial(const RunnerState& runner, const QString& number, const QString& left) {
    const Stage& stage = runner.stage;
    const QString name = number + ": " + toQt(stage.trial.name);
    const QString end =
        stage.until.kind == StageEnd::Kind::Operator ? RunnerPanel::tr("you end it") : toQt(stage.until.text());
    const QString next = runner.next ? RunnerPanel::tr("%1; next: %2").arg(name, paceOf(runner.next->trial)) : name;
    return {end.isEmpty() ? next : RunnerPanel::tr("%1, until %2").arg(name, end), paceOf(stage.trial),
            stage.length < Stage::endless ? left : clockText(runner.passed)};
}

} // namespace

Instruction instructionOf(const SessionState& state) {
    const RunnerState& runner = state.runner;
    const Trial& trial = runner.stage.trial;
    const QString number = RunnerPanel::tr("Trial %1 of %2").arg(runner.number).arg(runner.count);
    const QString left = clockText(Seconds(std::ceil(runner.left.count())));
    if (state.hasEnded) {
        return {toQt(state.recorder.path.filename().string()),
                state.recorder.isAllSaved ? RunnerPanel::tr("Saved") : RunnerPanel::tr("Saving…"),
                clockText(state.elapsed)};
    }
    switch (runner.phase) {
    case Phase::Waiting:
        if (const std::optional<double> chest = state.metadata.subject.chestCm;
            !runner.isPaused && chest && trial.tightnessPercent) {
            return {number + ": " + toQt(runner.stage.waitFor),
                    RunnerPanel::tr("Belt: %1 cm").arg(*chest * *trial.tightnessPercent / 100.0, 0, 'f', 1),
                    {},
                    Ink::Imf6};
        }
        return {RunnerPanel::tr("%1 comes next: %2").arg(number, paceOf(trial)),
                runner.isPaused ? RunnerPanel::tr("Paused") : toQt(runner.stage.waitFor),
                {},
                Ink::Imf6};
    case Phase::Changing:
        return {RunnerPanel::tr("%1: change to").arg(number), "→ " + paceOf(trial), left, Ink::Imf6};
    case Phase::Trial:
        return instructionInTrial(runner, number, left);
    case Phase::Done:
        break;
    }
    if (runner.freeTrial) {
        return {toQt(state.recorder.path.filename().string()), toQt(runner.freeTrial->name),
                clockText(state.elapsed - runner.freeTrial->span.start)};
    }
    return {runner.count > 0 ? RunnerPanel::tr("Still recording: stop, or redo a trial")
                             : toQt(state.recorder.path.filename().string()),
            runner.count > 0 ? RunnerPanel::tr("Done") : RunnerPanel::tr("Recording"), clockText(state.elapsed)};
}

RunnerPanel::RunnerPanel(const QList<QAction*>& actions) {
    setAutoFillBackground(true);
    setBackgroundRole(QPalette::Base);
    m_heading->setFont(scaledFont(1.2, QFont::Bold));
    m_clock->setFont(scaledFont(3.0, QFont::Bold));
    for (QLabel* label : {m_heading, m_order}) {
        label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    }
    auto* buttons = new QHBoxLayout;
    buttons->setSpacing(6);
    for (QAction* action : actions) {
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        button->setFocusPolicy(Qt::NoFocus);
        buttons->addWidget(button);
        connect(action, &QAction::visibleChanged, button, [=] { button->setVisible(action->isVisible()); });
    }
    buttons->addStretch();
    auto* layout = new QGridLayout(this);
    layout->setContentsMargins(16, 2, 16, 4);
    layout->setVerticalSpacing(0);
    layout->addWidget(m_heading, 0, 0, 1, 2);
    layout->addWidget(m_order, 1, 0);
    layout->addWidget(m_clock, 1, 1);
    layout->addLayout(buttons, 2, 0, 1, 2);
    layout->setColumnStretch(0, 1);
    layout->setRowStretch(1, 1);
}

void RunnerPanel::setState(const SessionState& state) {
    const Instruction display = instructionOf(state);
    m_heading->setText(display.heading);
    m_order->setText(display.order);
    m_clock->setText(display.clock);
    const double wanted = QFontMetricsF(scaledFont(3.0, QFont::Bold)).horizontalAdvance(display.order + ' ');
    m_order->setFont(
        scaledFont(3.0 * std::clamp((width() - 40 - m_clock->sizeHint().width()) / wanted, 0.3, 1.0), QFont::Bold));
    QPalette palette;
    palette.setColor(QPalette::Text, colourOf(display.ink));
    m_order->setPalette(palette);
}

} // namespace ecgait
