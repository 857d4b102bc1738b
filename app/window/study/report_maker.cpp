#include "app/window/study/report_maker.h"

#include "widgets/controls/labels.h"
#include "widgets/report/report_view.h"

namespace ecgait {

ReportMaker::ReportMaker(ReportView& view) : m_view(&view) {
    m_turns.setSingleShot(true);
    connect(&m_turns, &QTimer::timeout, this, &ReportMaker::drawNextChart);
    connect(&view, &ReportView::resized, this, &ReportMaker::layOut);
    for (const LatestJob* job : {&m_encoding, &m_layout}) {
        connect(job, &LatestJob::failed, this, [this](const QString& cause) {
            stop();
            Q_EMIT failed(cause);
        });
    }
}

void ReportMaker::stop() {
    m_turns.stop();
    m_encoding.cancel();
    m_layout.cancel();
    m_drawers.clear();
    m_drawn.clear();
    m_report.reset();
    m_made.reset();
    m_laidOutWidth.reset();
}

void ReportMaker::clear() {
    stop();
    m_view->setSheet({});
}

void ReportMaker::show(Report report) {
    stop();
    m_report = std::make_shared<const Report>(std::move(report));
    m_drawers = chartDrawersOf(m_report->study);
    m_turns.start();
}

void ReportMaker::drawNextChart() {
    if (m_drawn.size() < m_drawers.size()) {
        m_drawn.push_back(m_drawers[m_drawn.size()]());
        m_turns.start();
        return;
    }
    m_encoding.start([drawn = m_drawn] { return encodedCharts(drawn); },
                     [this](std::vector<ReportChart> charts) {
                         m_made = std::make_shared<IllustratedReport>(
                             IllustratedReport{std::exchange(m_report, {}), std::move(charts)});
                         layOut();
                         Q_EMIT finished();
                     });
}

/// A layout cannot be stopped, so one that runs is left to finish and then calls this again.
void ReportMaker::layOut() {
    const int width = m_view->viewport()->width();
    if (!m_made || m_layout.isRunning() || std::exchange(m_laidOutWidth, width) == width) {
        return;
    }
    m_layout.start(
        [made = m_made, width, pixelRatio = m_view->devicePixelRatio()] {
            return Sheet(toQt(reportAsHtml(*made->report, made->charts)), width, pixelRatio);
        },
        [this](Sheet sheet) {
            m_view->setSheet(std::move(sheet));
            layOut();
        });
}

} // namespace ecgait
