#include "widgets/controls/icons.h"

#include "widgets/controls/theme.h"

#include <QIconEngine>
#include <QMap>
#include <QPainter>

namespace ecgait {
namespace {

/// Strokes on a grid of 24, between bars: the points of a line, or a circle's centre and radius.
const QMap<QString, QString>& drawings() {
    static const QMap<QString, QString> all{
        {"demo", "7 4 20 12 7 20 7 4"},
        {"belt", "6 8 17 17 12 21 12 3 17 7 6 16"},
        {"open", "3 19 3 5 9 5 11 8 19 8 19 11|3 19 6 11 22 11 19 19 3 19"},
        {"record", "12 12 7|12 12 1|12 12 2|12 12 3|12 12 4"},
        {"stop", "6 6 18 6 18 18 6 18 6 6"},
        {"marker", "6 21 6 3|6 4 19 8 6 13"},
        {"freeze", "9 5 9 19|15 5 15 19"},
        {"details", "12 8 4|4 21 6 16 10 14 14 14 18 16 20 21"},
        {"study", "3 4 21 4 21 20 3 20 3 4|3 9 21 9|3 14 21 14|10 4 10 20"},
        {"export", "12 15 12 3|8 7 12 3 16 7|4 13 4 20 20 20 20 13"},
        {"Signals", "2 14 7 14 9 11 11 19 13 4 15 15 17 14 22 14"},
        {"All IMFs", "2 6 5 3 7 7 10 3 12 7 15 3 17 7 20 3 22 6|2 13 7 10 12 14 17 10 22 13|2 21 12 17 22 21"},
        {"Tracker", "2 20 8 20 8 14 14 14 14 8 22 8"},
        {"Clean", "3 4 21 4 14 12 14 20 10 17 10 12 3 4"},
        {"Gait", "13 4 2|13 7 11 14 7 21|11 14 15 17 15 21|7 12 12 8 18 12"},
        {"Activity", "5 20 5 14|10 20 10 9|15 20 15 12|20 20 20 4"},
        {"History", "12 12 9|12 7 12 12 16 14"},
        {"Agreement", "3 21 21 3|7 12 1|12 17 1|13 6 1|18 11 1"},
        {"Heart", "12 20 4 12 3 8 5 5 9 4 12 7 15 4 19 5 21 8 20 12 12 20"},
        {"Legs", "12 3 7 12 6 20 10 20|12 3 16 11 16 20 20 20"}};
    return all;
}

class LineIcon : public QIconEngine {
public:
    LineIcon(QString strokes, Ink ink) : m_strokes(std::move(strokes)), m_ink(ink) {}

    [[nodiscard]] QIconEngine* clone() const override { return new LineIcon(m_strokes, m_ink); }
    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        QPixmap image(size);
        image.fill(Qt::transparent);
        QPainter painter(&image);
        paint(&painter, image.rect(), mode, state);
        painter.end();
        return image;
    }
    void paint(QPainter* painter, const QRect& box, QIcon::Mode mode, QIcon::State /*state*/) override {
        painter->save();
        painter->setRenderHint(QPainter::Antialiasing);
        painter->translate(box.topLeft());
        painter->scale(box.width() / 24.0, box.height() / 24.0);
        painter->setPen(QPen(colourOf(m_ink, mode == QIcon::Disabled ? 0.35 : 1.0), 1.8, Qt::SolidLine, Qt::RoundCap,
                             Qt::RoundJoin));
        for (const QString& stroke : m_strokes.split('|')) {
            const QStringList numbers = stroke.split(' ');
            QPolygonF points;
            for (qsizetype i = 0; i + 1 < numbers.size(); i += 2) {
                points << QPointF(numbers[i].toDouble(), numbers[i + 1].toDouble());
            }
            if (numbers.size() == 3) {
                painter->drawEllipse(points[0], numbers[2].toDouble(), numbers[2].toDouble());
            } else {
                painter->drawPolyline(points);
            }
        }
        painter->restore();
    }

private:
    QString m_strokes;
    Ink m_ink;
};

} // namespace

QIcon iconOf(const QString& name) {
    const Ink ink = name == "record" || name == "stop" ? Ink::Warning : Ink::Text;
    return drawings().contains(name) ? QIcon(new LineIcon(drawings()[name], ink)) : QIcon();
}

} // namespace ecgait
