#include "widgets/report/report_pages.h"

#include "core/signal/error.h"
#include "core/signal/text.h"
#include "widgets/controls/labels.h"
#include "widgets/report/report_charts.h"

#include <QAbstractTextDocumentLayout>
#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QTextCursor>
#include <QTextDocument>
#include <QTextFrame>

namespace ecgait {
namespace {

/// Moves a table that would be torn to the next page, with the line above it. Qt knows no CSS for that.
void keepTablesWhole(QTextDocument& document) {
    const double height = document.pageSize().height();
    for (const QTextFrame* table : document.rootFrame()->childFrames()) {
        const QTextBlock above = table->firstCursorPosition().block().previous();
        const double top = document.documentLayout()->blockBoundingRect(above).top();
        const double bottom =
            document.documentLayout()->blockBoundingRect(table->lastCursorPosition().block()).bottom();
        if (std::floor(top / height) != std::floor(bottom / height) &&
            (bottom - top < 0.8 * height || std::fmod(top, height) > 0.8 * height)) {
            QTextBlockFormat format;
            format.setPageBreakPolicy(QTextFormat::PageBreak_AlwaysBefore);
            QTextCursor(above).mergeBlockFormat(format);
            document.setPageSize(document.pageSize()); // lays all out anew: a partial layout loses later headings
        }
    }
}

/// A4 pages, numbered.
std::string pdfOfHtml(const std::string& html) {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    writer.setPageSize(QPageSize(QPageSize::A4));
    writer.setPageMargins({});
    writer.setResolution(300);
    writer.setTitle("ecgait study report");
    QTextDocument document;
    document.setHtml(toQt(html).replace("font-size: 10pt", "font-size: 9pt"));
    const QSizeF page(794, 1123); // in the pixels that HTML counts in
    document.setDocumentMargin(64);
    document.setPageSize(page);
    keepTablesWhole(document);
    QPainter painter(&writer);
    painter.scale(writer.width() / page.width(), writer.width() / page.width());
    QFont small;
    small.setPixelSize(11);
    for (int number = 0; number < document.pageCount(); ++number) {
        if (number > 0) {
            writer.newPage();
        }
        painter.save();
        painter.translate(0, -number * page.height());
        document.drawContents(&painter, {QPointF(0, number * page.height()), page});
        painter.restore();
        painter.setFont(small);
        painter.drawText(QRectF({}, page - QSizeF(64, 32)), Qt::AlignRight | Qt::AlignBottom,
                         QString("%1 / %2").arg(number + 1).arg(document.pageCount()));
    }
    painter.end();
    return buffer.data().toStdString();
}

std::string endingOfReport(const std::filesystem::path& name) {
    std::string ending = lowered(name.extension().string());
    if (ending != ".html" && ending != ".pdf" && ending != ".csv") {
        throw Error(printable(name.string()) + ": a report's name must end in .html, .pdf or .csv");
    }
    return ending;
}

} // namespace

std::string_view startOfReportFile(const std::filesystem::path& name) {
    const std::string ending = endingOfReport(name);
    if (ending == ".pdf") {
        // All PDFs start alike, so one that is there may be someone else's and must not be replaced unasked.
        constexpr std::string_view matchesNoFile = "(matches no file)";
        return matchesNoFile;
    }
    return ending == ".html" ? reportHtmlStart : reportCsvStart;
}

std::string reportFile(const Report& report, std::span<const ReportChart> charts, const std::filesystem::path& name) {
    const std::string ending = endingOfReport(name);
    if (ending == ".csv") {
        return reportAsCsv(report);
    }
    const std::string html = reportAsHtml(report, charts);
    return ending == ".html" ? html : pdfOfHtml(html);
}

std::string reportFile(const Report& report, const std::filesystem::path& name) {
    std::vector<DrawnChart> charts;
    if (endingOfReport(name) != ".csv") {
        std::ranges::transform(chartDrawersOf(report.study), std::back_inserter(charts),
                               [](const ChartDrawer& draw) { return draw(); });
    }
    return reportFile(report, encodedCharts(charts), name);
}

} // namespace ecgait
