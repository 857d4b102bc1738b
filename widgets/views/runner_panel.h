#pragma once

#include "core/session/live_session.h"
#include "widgets/controls/labels.h"

#include <QFrame>

namespace ecgait {

/// What to do now, and for how long.
struct Instruction {
    QString heading;
    QString order;
    QString clock;
    Ink ink = Ink::Text;

    bool operator==(const Instruction&) const = default;
};

[[nodiscard]] Instruction instructionOf(const SessionState& state);

/// A session's instruction, large enough to read from the treadmill.
class RunnerPanel : public QFrame {
    Q_OBJECT

public:
    /// Each action gets a button while it is visible.
    explicit RunnerPanel(const QList<QAction*>& actions);
    void setState(const SessionState& state);

private:
    QLabel* m_heading = plainLabel({}, "stage");
    QLabel* m_order = plainLabel({}, "order");
    QLabel* m_clock = plainLabel({}, "countdown");
};

} // namespace ecgait
