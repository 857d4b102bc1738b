#pragma once

#include <QAbstractScrollArea>
#include <QImage>

namespace ecgait {

/// A page of HTML, laid out and drawn. That is too slow for the GUI thread, and any other can do it.
struct Sheet {
    Sheet() = default;
    /// It is wider than `wantedWidth` only if a table would not fit even in smaller type.
    Sheet(QString page, int wantedWidth, double pixelRatio);

    QString html;
    QString text;
    QSize size{0, 0};
    std::vector<QImage> strips; ///< from the top down, as a long page is too high for one image
};

/// Scrolls through a sheet. Whoever makes the sheets follows `resized`.
class ReportView : public QAbstractScrollArea {
    Q_OBJECT

public:
    explicit ReportView(QString placeholder);

    /// Shown while there is no sheet.
    void setPlaceholder(const QString& text);
    [[nodiscard]] const QString& placeholder() const { return m_placeholder; }
    void setSheet(Sheet sheet);
    [[nodiscard]] const Sheet& sheet() const { return m_sheet; }

Q_SIGNALS:
    void resized();

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void fitScrollBars();
    void copy() const;

    QString m_placeholder;
    Sheet m_sheet;
};

} // namespace ecgait
