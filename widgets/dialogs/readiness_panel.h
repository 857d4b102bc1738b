#pragma once

#include "core/session/readiness.h"

#include <QGroupBox>

class QGridLayout;

namespace ecgait {

/// The check before a recording, a line for each finding.
class ReadinessPanel : public QGroupBox {
    Q_OBJECT

public:
    ReadinessPanel();

    void setFindings(const std::vector<ReadinessFinding>& findings);

private:
    QGridLayout* m_lines;
};

} // namespace ecgait
