#pragma once

#include "widgets/views/trial_table.h"

#include <QSplitter>

namespace ecgait {

/// The strip above the plots: the runner while recording, and the trials. It is hidden while it has neither.
class SessionBand : public QSplitter {
    Q_OBJECT

public:
    SessionBand() : m_table(new TrialTable(this)) {
        setContentsMargins(10, 6, 10, 0);
        setHandleWidth(8);
        setChildrenCollapsible(false);
        setObjectName("band");
        hide();
    }

    [[nodiscard]] TrialTable& table() const { return *m_table; }
    void setRunner(QWidget* runner) {
        insertWidget(0, runner);
        setSizes({620, 660});
    }
    void showParts(bool runner, bool table) {
        m_hasTrials = table;
        widget(0)->setVisible(runner);
        m_table->setVisible(table && m_isTableWanted);
        setVisible(runner || (table && m_isTableWanted));
    }
    void setTableWanted(bool isWanted) {
        m_isTableWanted = isWanted;
        showParts(!widget(0)->isHidden() && !isHidden(), m_hasTrials);
    }

    /// A splitter leaves its margins out of its own hints.
    [[nodiscard]] QSize sizeHint() const override {
        const QSize least = QSplitter::minimumSizeHint();
        return {least.width(), std::max(least.height(), m_table->sizeHint().height()) + contentsMargins().top()};
    }

private:
    TrialTable* m_table;
    bool m_hasTrials = false;
    bool m_isTableWanted = true;
};

} // namespace ecgait
