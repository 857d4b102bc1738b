#pragma once

#include "widgets/controls/theme.h"

#include <QWidget>

namespace ecgait {

/// One figure, large enough to read from beside a treadmill.
class Tile : public QWidget {
    Q_OBJECT

public:
    struct Content {
        QString title;
        Ink ink = Ink::Text;
        QString figure;
        QString aside; ///< beside the figure
        QString detail;
        QString pending; ///< muted, after the figure
        QString caution; ///< why the figure is not to be relied on; it takes the detail's place
        QString underAside;

        bool operator==(const Content&) const = default;
    };

    explicit Tile(const QString& name);

    void setContent(const Content& content);
    [[nodiscard]] const Content& content() const { return m_content; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Content m_content;
};

} // namespace ecgait
