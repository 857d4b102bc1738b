#include "widgets/picture.h"

#include "core/base/error.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgGenerator>
#include <QWidget>

namespace ecgait {

QByteArray pictureOf(QWidget& widget, const QString& format) {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    const auto paintOn = [&widget](QPaintDevice& device) {
        QPainter painter(&device);
        widget.render(&painter);
    };
    if (format == "png") {
        constexpr int sharpness = 2;
        QImage image(widget.size() * sharpness, QImage::Format_RGB32);
        image.setDevicePixelRatio(sharpness);
        image.fill(widget.palette().color(QPalette::Window));
        paintOn(image);
        image.save(&buffer, "PNG");
    } else if (format == "svg") {
        QSvgGenerator generator;
        generator.setOutputDevice(&buffer);
        generator.setResolution(widget.logicalDpiX());
        generator.setSize(widget.size());
        generator.setViewBox(widget.rect());
        generator.setTitle("ecgait");
        generator.setDescription(QString());
        paintOn(generator);
    } else if (format == "pdf") {
        QPdfWriter writer(&buffer);
        writer.setResolution(widget.logicalDpiX());
        writer.setPageSize(
            QPageSize(QSizeF(widget.size()) / widget.logicalDpiX(), QPageSize::Inch, {}, QPageSize::ExactMatch));
        writer.setPageMargins({});
        paintOn(writer);
    } else {
        throw Error("the name must end in .png, .svg or .pdf");
    }
    return buffer.data();
}

} // namespace ecgait
