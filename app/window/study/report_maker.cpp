#include "app/window/study/report_maker.h"

#include "widgets/controls/labels.h"
#include "widgets/report/report_view.h"

namespace ecgait {

ReportMaker::ReportMaker(ReportView& view) : m_view(&view) {
    m_turns.setSingleShot(true);
    connect(&m_turns, &QTimer::timeout, this, &ReportMaker::drawNextChart);
    connect(&m_encoding, &LatestJob::failed, this, [this](const QString& cause) {
        stop();
        Q_EMIT failed(cause);
    });
}

void ReportMaker::stop() {
    m_turns.stop();
    m_encoding.cancel();
    m_drawers.clear();
    m_drawn.clear();
    m_report.reset();
    m_made.reset();
}

void ReportMaker::clear() {
    stop();
    m_view->clear();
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
    const auto encode = [drawn = m_drawn, report = m_report] {
        auto made = std::make_shared<IllustratedReport>(IllustratedReport{report, encodedCharts(drawn)});
        return std::pair(made, toQt(reportAsHtml(*report, made->charts)));
    };
    m_encoding.start(encode, [this](const std::pair<std::shared_ptr<IllustratedReport>, QString>& done) {
        m_report.reset();
        m_made = done.first;
        m_view->showPage(done.second);
        Q_EMIT finished();
    });
}

} // namespace ecgait
