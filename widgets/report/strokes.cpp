#include "widgets/report/strokes.h"

#include <QPaintEngine>
#include <QPainterPath>
#include <QWidget>

#include <optional>

namespace ecgait {
namespace {

struct PainterTools {
    QRectF clip; // in the device's coordinates
    QTransform transform;
    QPen pen;
    QBrush brush;
    double opacity;
    QPainter::RenderHints hints;

    bool operator==(const PainterTools&) const = default;

    void operator()(QPainter& painter) const {
        painter.setTransform({});
        painter.setClipRect(clip);
        painter.setTransform(transform);
        painter.setPen(pen);
        painter.setBrush(brush);
        painter.setOpacity(opacity);
        painter.setRenderHints(~hints, false);
        painter.setRenderHints(hints);
    }
};

/// Qt turns all other shapes into these.
class StrokeEngine : public QPaintEngine {
public:
    explicit StrokeEngine(Strokes& strokes) : QPaintEngine(AllFeatures), m_strokes(&strokes) {}

    bool begin(QPaintDevice* /*device*/) override { return true; }
    bool end() override { return true; }
    [[nodiscard]] Type type() const override { return User; }
    void updateState(const QPaintEngineState& /*state*/) override {}

    void drawPath(const QPainterPath& path) override {
        QPainterPath own; // a mere copy would share a cache with the widget's
        own.addPath(path);
        own.setFillRule(path.fillRule());
        add([own](QPainter& painter) { painter.drawPath(own); });
    }

    void drawPolygon(const QPointF* points, int count, PolygonDrawMode mode) override {
        add([corners = QPolygonF(QList(points, points + count)), mode](QPainter& painter) {
            if (mode == PolylineMode) {
                painter.drawPolyline(corners);
            } else {
                painter.drawPolygon(corners, mode == WindingMode ? Qt::WindingFill : Qt::OddEvenFill);
            }
        });
    }

    void drawImage(const QRectF& place, const QImage& image, const QRectF& part,
                   Qt::ImageConversionFlags /*flags*/) override {
        add([place, image, part](QPainter& painter) { painter.drawImage(place, image, part); });
    }

    void drawPixmap(const QRectF& place, const QPixmap& pixmap, const QRectF& part) override {
        drawImage(place, pixmap.toImage(), part, {});
    }

    void drawTextItem(const QPointF& baseline, const QTextItem& item) override {
        if (item.text().isEmpty()) {
            QPaintEngine::drawTextItem(baseline, item); // bare glyphs, which it draws as paths
            return;
        }
        // By name, since copies of a font share what one thread has loaded.
        add([baseline, text = item.text(), name = item.font().toString()](QPainter& painter) {
            QFont font;
            font.fromString(name);
            painter.setFont(font);
            painter.drawText(baseline, text);
        });
    }

private:
    void add(std::function<void(QPainter&)> stroke) {
        const QPainter& now = *painter();
        QRectF clip = systemClip().isEmpty() ? QRect(0, 0, paintDevice()->width(), paintDevice()->height())
                                             : systemClip().boundingRect();
        if (now.hasClipping()) {
            clip &= state->transform().mapRect(now.clipBoundingRect());
        }
        const PainterTools tools{clip, state->transform(), now.pen(), now.brush(), now.opacity(), now.renderHints()};
        if (std::exchange(m_tools, tools) != tools) {
            m_strokes->emplace_back(tools);
        }
        m_strokes->push_back(std::move(stroke));
    }

    Strokes* m_strokes;
    std::optional<PainterTools> m_tools;
};

/// It has the size and the resolution of the widget.
class StrokeDevice : public QPaintDevice {
public:
    StrokeDevice(const QWidget& widget, QPaintEngine& engine) : m_widget(&widget), m_engine(&engine) {}

    [[nodiscard]] QPaintEngine* paintEngine() const override { return m_engine; }

protected:
    [[nodiscard]] int metric(PaintDeviceMetric which) const override {
        switch (which) {
        case PdmWidth:
            return m_widget->width();
        case PdmHeight:
            return m_widget->height();
        case PdmDepth:
            return m_widget->depth();
        case PdmDpiX:
        case PdmDpiY:
        case PdmPhysicalDpiX:
        case PdmPhysicalDpiY:
            return m_widget->logicalDpiX();
        case PdmDevicePixelRatioScaled:
            return static_cast<int>(devicePixelRatioFScale());
        default:
            return 1;
        }
    }

private:
    const QWidget* m_widget;
    QPaintEngine* m_engine;
};

} // namespace

Strokes strokesOf(QWidget& widget) {
    Strokes strokes;
    StrokeEngine engine(strokes);
    StrokeDevice device(widget, engine);
    QPainter painter(&device);
    widget.render(&painter);
    painter.end();
    return strokes;
}

} // namespace ecgait
