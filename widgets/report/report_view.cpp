#include "widgets/report/report_view.h"

#include "widgets/controls/theme.h"

#include <QAction>
#include <QClipboard>
#include <QGuiApplication>
#include <QKeyEvent>
#include <QMimeData>
#include <QPainter>
#include <QScrollBar>
#include <QTextDocument>

namespace ecgait {
namespace {

constexpr int sheetMargin = 20;
constexpr int stripHeight = 1024;
constexpr double smallestScale = 0.8;

} // namespace

Sheet::Sheet(QString page, int wantedWidth, double pixelRatio) : html(std::move(page)) {
    QTextDocument document;
    document.setHtml(html);
    document.setDocumentMargin(sheetMargin);
    document.setTextWidth(wantedWidth);
    text = document.toPlainText();
    const double scale = std::clamp(wantedWidth / document.size().width(), smallestScale, 1.0);
    size = (document.size() * scale).toSize();
    for (int top = 0; top < size.height(); top += stripHeight) {
        QImage& strip = strips.emplace_back(QSize(size.width(), stripHeight) * pixelRatio, QImage::Format_RGB32);
        strip.setDevicePixelRatio(pixelRatio);
        strip.fill(Qt::white);
        QPainter painter(&strip);
        painter.setRenderHint(QPainter::SmoothPixmapTransform);
        painter.translate(0, -top);
        painter.scale(scale, scale);
        document.drawContents(&painter, {0.0, top / scale, size.width() / scale, stripHeight / scale});
    }
}

ReportView::ReportView(QString placeholder) : m_placeholder(std::move(placeholder)) {
    setPalette(themePalette(false)); // it shows paper
    setAccessibleName(tr("Report"));
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn); // or a sheet would change the width that it was made for
    setContextMenuPolicy(Qt::ActionsContextMenu);
    addAction(tr("&Copy the report"), QKeySequence::Copy, this, &ReportView::copy);
}

void ReportView::setPlaceholder(const QString& text) {
    m_placeholder = text;
    viewport()->update();
}

void ReportView::setSheet(Sheet sheet) {
    m_sheet = std::move(sheet);
    setAccessibleDescription(m_sheet.text);
    fitScrollBars();
    viewport()->update();
}

void ReportView::fitScrollBars() {
    constexpr int lineStep = 20;
    const QSize seen = viewport()->size();
    for (const auto& [bar, whole, part] : {std::tuple(horizontalScrollBar(), m_sheet.size.width(), seen.width()),
                                           std::tuple(verticalScrollBar(), m_sheet.size.height(), seen.height())}) {
        bar->setRange(0, std::max(0, whole - part));
        bar->setPageStep(part);
        bar->setSingleStep(lineStep);
    }
}

void ReportView::copy() const {
    auto* contents = new QMimeData;
    contents->setHtml(m_sheet.html);
    contents->setText(m_sheet.text);
    QGuiApplication::clipboard()->setMimeData(contents);
}

void ReportView::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Home || event->key() == Qt::Key_End) {
        verticalScrollBar()->setValue(event->key() == Qt::Key_Home ? 0 : verticalScrollBar()->maximum());
    } else {
        QAbstractScrollArea::keyPressEvent(event);
    }
}

void ReportView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(viewport());
    if (m_sheet.strips.empty()) {
        painter.setPen(palette().color(QPalette::PlaceholderText));
        painter.drawText(viewport()->rect(), Qt::AlignCenter | Qt::TextWordWrap, m_placeholder);
    }
    QPoint corner(-horizontalScrollBar()->value(), -verticalScrollBar()->value());
    for (const QImage& strip : m_sheet.strips) {
        painter.drawImage(corner, strip);
        corner.ry() += stripHeight;
    }
}

void ReportView::resizeEvent(QResizeEvent* /*event*/) {
    fitScrollBars();
    Q_EMIT resized();
}

} // namespace ecgait
