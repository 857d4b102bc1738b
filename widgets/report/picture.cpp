#include "widgets/report/picture.h"

#include "core/signal/error.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgGenerator>
#include <QWidget>

namespace ecgait {

Picture::Picture(QWidget& widget)
    : m_strokes(std::make_shared<Strokes>(strokesOf(widget))), m_size(widget.size()),
      m_dotsPerInch(widget.logicalDpiX()), m_ground(widget.palette().color(QPalette::Window)) {}

void Picture::paintOn(QPaintDevice& device) const {
    QPainter painter(&device);
    for (const auto& stroke : *m_strokes) {
        stroke(painter);
    }
}

QByteArray Picture::encoded(const QString& format) const {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    if (format == "png") {
        constexpr int sharpness = 2;
        QImage image(m_size * sharpness, QImage::Format_RGB32);
        image.setDevicePixelRatio(sharpness);
        image.fill(m_ground);
        paintOn(image);
        image.save(&buffer, "PNG");
    } else if (format == "svg") {
        QSvgGenerator generator;
        generator.setOutputDevice(&buffer);
        generator.setResolution(m_dotsPerInch);
        generator.setSize(m_size);
        generator.setViewBox(QRect({}, m_size));
        generator.setTitle("ecgait");
        generator.setDescription(QString());
        paintOn(generator);
    } else if (format == "pdf") {
        QPdfWriter writer(&buffer);
        writer.setResolution(m_dotsPerInch);
        writer.setPageSize(QPageSize(QSizeF(m_size) / m_dotsPerInch, QPageSize::Inch, {}, QPageSize::ExactMatch));
        writer.setPageMargins({});
        paintOn(writer);
    } else {
        throw Error("The name must end in .png, .svg or .pdf.");
    }
    return buffer.data();
}

} // namespace ecgait
