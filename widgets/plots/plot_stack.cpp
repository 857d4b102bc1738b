#include "widgets/plots/plot_stack.h"

#include <qwt_scale_widget.h>

#include <QTimer>

namespace ecgait {

PlotStack::PlotStack(TimeView& view) : m_view(&view) {
    setMinimumSize(420, 120);
    connect(&view, &TimeView::changed, this, &PlotStack::scheduleRedraw);
}

void PlotStack::setScene(const Scene& scene) {
    m_scene = scene;
    scheduleRedraw();
}

void PlotStack::removeLastPlot() {
    delete m_rows.back().plot;
    m_rows.pop_back();
    arrange();
}

void PlotStack::setShown(const TimePlot* plot, bool isShown) {
    Row& row = *std::ranges::find(m_rows, plot, &Row::plot);
    if (std::exchange(row.isShown, isShown) != isShown) {
        row.plot->setVisible(isShown);
        arrange();
    }
}

void PlotStack::arrange() {
    std::vector<Row> rows;
    std::ranges::copy_if(m_rows, std::back_inserter(rows), &Row::isShown);
    if (rows.empty()) {
        return;
    }
    const int gap = rows.size() > 6 ? 3 : 6;
    int weights = 0;
    for (const Row& row : rows) {
        weights += row.weight;
        row.plot->showTimeAxis(&row == &rows.back());
    }
    TimePlot& last = *rows.back().plot;
    last.redraw();
    const int axisHeight = last.axisWidget(QwtAxis::XBottom)->minimumSizeHint().height();
    const int room = height() - axisHeight + gap;
    int above = 0;
    for (const Row& row : rows) {
        const int top = room * above / weights;
        above += row.weight;
        row.plot->setGeometry(0, top, width(), (row.plot == &last ? height() : room * above / weights - gap) - top);
    }
}

void PlotStack::scheduleRedraw() {
    if (!isVisible() || std::exchange(m_redrawDue, true)) {
        return;
    }
    QTimer::singleShot(0, this, [this] {
        m_redrawDue = false;
        fill(m_scene);
        for (const Row& row : m_rows) {
            if (row.isShown) {
                row.plot->redraw();
            }
        }
    });
}

void PlotStack::resizeEvent(QResizeEvent* /*event*/) {
    arrange();
    scheduleRedraw();
}

void PlotStack::showEvent(QShowEvent* /*event*/) { scheduleRedraw(); }

} // namespace ecgait
