#pragma once

#include <QScrollBar>
#include <QTextBrowser>

namespace ecgait {

/// A report as on paper, in either theme.
class ReportView : public QTextBrowser {
    Q_OBJECT

public:
    ReportView() {
        setAccessibleName(tr("The report"));
        setOpenLinks(false);
        setStyleSheet("QTextBrowser { background: white; color: black }");
        document()->setDocumentMargin(20.0);
    }

    /// The reader keeps their place.
    void showPage(const QString& html) {
        const int place = verticalScrollBar()->value();
        setHtml(html);
        verticalScrollBar()->setValue(place);
    }
};

} // namespace ecgait
