#include "widgets/plots/plot_stack.h"

#include <qwt_scale_widget.h>

#include <QMouseEvent>
#include <QTimer>

namespace ecgait {

PlotStack::PlotStack(TimeView& view) : m_view(&view) {
    setMinimumSize(420, 120);
    setCursor(Qt::SplitVCursor); // it shows between the plots, which have their own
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
        row.plot->setVisible(row.isSeen());
        arrange();
    }
}

void PlotStack::setWanted(const TimePlot* plot, bool isWanted) {
    Row& row = *std::ranges::find(m_rows, plot, &Row::plot);
    row.isWanted = isWanted;
    row.plot->setVisible(row.isSeen());
    arrange();
    scheduleRedraw();
}

QStringList PlotStack::weights() const {
    QStringList weights;
    std::ranges::transform(m_rows, std::back_inserter(weights),
                           [](const Row& row) { return QString::number(row.weight); });
    return weights;
}

void PlotStack::setWeights(const QStringList& weights) {
    if (weights.size() == std::ssize(m_rows)) {
        for (qsizetype i = 0; Row & row : m_rows) {
            row.weight = std::fmin(std::fmax(weights[i++].toDouble(), 0.1), 100.0);
        }
        arrange();
        scheduleRedraw();
    }
}

void PlotStack::mousePressEvent(QMouseEvent* event) {
    const bool isInGap = childAt(event->pos()) == nullptr;
    m_draggedFrom = isInGap ? std::optional(event->pos().y()) : std::nullopt;
    event->setAccepted(isInGap);
}

void PlotStack::mouseMoveEvent(QMouseEvent* event) {
    constexpr int leastHeight = 50;
    Row* above = nullptr;
    Row* below = nullptr;
    for (Row& row : m_rows) {
        if (m_draggedFrom && row.isSeen() && below == nullptr) {
            (row.plot->geometry().center().y() < *m_draggedFrom ? above : below) = &row;
        }
    }
    if (above == nullptr || below == nullptr || event->buttons() != Qt::LeftButton) {
        event->ignore();
        return;
    }
    const int moved = std::clamp(event->pos().y() - *m_draggedFrom, std::min(0, leastHeight - above->plot->height()),
                                 std::max(0, below->plot->canvas()->height() - leastHeight));
    const double share = above->weight * moved / std::max(1, below->plot->y() - above->plot->y());
    above->weight += share;
    below->weight -= share;
    *m_draggedFrom += moved;
    setWeights(weights());
    Q_EMIT weightsDragged();
}

void PlotStack::arrange() {
    std::vector<Row> rows;
    std::ranges::copy_if(m_rows, std::back_inserter(rows), &Row::isSeen);
    if (rows.empty()) {
        return;
    }
    const int gap = rows.size() > 6 ? 3 : 6;
    double total = 0.0;
    for (const Row& row : rows) {
        total += row.weight;
        row.plot->setCursor(Qt::ArrowCursor);
        row.plot->showTimeAxis(&row == &rows.back());
    }
    TimePlot& last = *rows.back().plot;
    last.redraw();
    const int axisHeight = last.axisWidget(QwtAxis::XBottom)->minimumSizeHint().height();
    const int room = height() - axisHeight + gap;
    double above = 0.0;
    for (const Row& row : rows) {
        const int top = qRound(room * above / total);
        above += row.weight;
        row.plot->setGeometry(0, top, width(),
                              (row.plot == &last ? height() : qRound(room * above / total) - gap) - top);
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
            if (row.isSeen()) {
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
