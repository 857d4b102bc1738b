#pragma once

#include "core/session/live_session.h"
#include "widgets/controls/theme.h"

#include <QFrame>

class QLabel;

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
    QLabel* m_heading;
    QLabel* m_order;
    QLabel* m_clock;
};

} // namespace ecgait
