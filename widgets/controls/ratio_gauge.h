#pragma once

#include "core/counting/published/imf_selection.h"

#include <QWidget>

#include <optional>

namespace ecgait {

/// The ratio of IMF 6's peaks on a bar, against its two thresholds.
class RatioGauge : public QWidget {
    Q_OBJECT

public:
    RatioGauge();
    void setSelection(const std::optional<ImfSelection>& selection);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    std::optional<ImfSelection> m_selection;
};

} // namespace ecgait
