#pragma once

#include <QFrame>

class QLabel;

namespace ecgait {

/// A red line across the window, for what cannot wait. It is hidden while it has no text.
class AlertBar : public QFrame {
    Q_OBJECT

public:
    explicit AlertBar(const QString& name, const QString& remedy = {});
    /// Returns true if the bar has just appeared.
    bool setText(const QString& text);
    [[nodiscard]] QString text() const;

Q_SIGNALS:
    void remedyAsked();

private:
    QLabel* m_text;
};

} // namespace ecgait
