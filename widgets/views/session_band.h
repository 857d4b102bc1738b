#pragma once

#include "widgets/views/trial_table.h"

#include <QSplitter>

namespace ecgait {

/// The strip above the plots: the runner while recording, and the trials. It is hidden while it has neither.
class SessionBand : public QSplitter {
    Q_OBJECT

public:
    SessionBand() : m_table(new TrialTable(this)) {
        setContentsMargins(10, 8, 10, 0);
        setHandleWidth(8);
        setChildrenCollapsible(false);
        setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        hide();
    }

    [[nodiscard]] TrialTable& table() const { return *m_table; }
    void setRunner(QWidget* runner) {
        insertWidget(0, runner);
        setSizes({500, 850});
    }
    void showParts(bool runner, bool table) {
        widget(0)->setVisible(runner);
        m_table->setVisible(table);
        setVisible(runner || table);
    }

    /// A splitter leaves its margins out of its own hints.
    [[nodiscard]] QSize sizeHint() const override {
        const QSize least = QSplitter::minimumSizeHint();
        return {least.width(), std::max(least.height(), m_table->sizeHint().height()) + contentsMargins().top()};
    }

private:
    TrialTable* m_table;
};

} // namespace ecgait
