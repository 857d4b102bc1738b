#pragma once

#include "app/window/latest_job.h"
#include "widgets/report/report_charts.h"

#include <QTimer>

namespace ecgait {

class ReportView;

struct IllustratedReport {
    std::shared_ptr<const Report> report;
    std::vector<ReportChart> charts;
};

/// Takes a report to the screen in short steps. Charts are widgets, so they are drawn here, one in each turn of the
/// event loop; they are encoded in the background.
class ReportMaker : public QObject {
    Q_OBJECT

public:
    explicit ReportMaker(ReportView& view);

    /// What is shown stays until the new one is ready.
    void show(Report report);
    void clear();
    /// Null until the charts are ready.
    [[nodiscard]] const std::shared_ptr<const IllustratedReport>& made() const { return m_made; }
    [[nodiscard]] bool isBusy() const { return m_report != nullptr; }

Q_SIGNALS:
    void finished();
    void failed(const QString& cause);

private:
    void stop();
    void drawNextChart();

    ReportView* m_view;
    std::shared_ptr<const Report> m_report; // while its charts are being made
    std::vector<ChartDrawer> m_drawers;
    std::vector<DrawnChart> m_drawn;
    std::shared_ptr<const IllustratedReport> m_made;
    QTimer m_turns;
    LatestJob m_encoding;
};

} // namespace ecgait
