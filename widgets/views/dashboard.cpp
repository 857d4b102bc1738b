#include "widgets/views/dashboard.h"

#include "widgets/views/activity_view.h"
#include "widgets/views/clean_view.h"
#include "widgets/views/count_bar.h"
#include "widgets/views/gait_view.h"
#include "widgets/views/imfs_view.h"
#include "widgets/views/signals_view.h"
#include "widgets/views/spectra_panel.h"
#include "widgets/views/tracker_view.h"

#include <QBoxLayout>
#include <QStackedWidget>

namespace ecgait {

template <typename Page> Page* Dashboard::addView(Page* page, View view) {
    page->setAccessibleName(view.name);
    m_pages->addWidget(page);
    view.setScene = [page](const Scene& scene) { page->setScene(scene); };
    m_views.push_back(std::move(view));
    return page;
}

Dashboard::Dashboard(QWidget* parent)
    : QWidget(parent), m_counts(new CountBar), m_pages(new QStackedWidget), m_spectra(new SpectraPanel) {
    addView(new SignalsView(m_time), {tr("Signals"), TimeView::usualLength, true});
    addView(new ImfsView(m_time), {tr("All IMFs"), TimeView::usualLength, true});
    addView(new TrackerView(m_time), {tr("Tracker"), Seconds(60.0)});
    m_clean = addView(new CleanView(m_time), {tr("Clean"), Seconds(10.0), false, Seconds(30.0)});
    m_gait = addView(new GaitView(m_time), {tr("Gait"), Seconds(6.0), false, Seconds(20.0)});
    m_activity = addView(new ActivityView(m_time), {tr("Activity"), Seconds(60.0)});

    setFocusPolicy(Qt::ClickFocus); // a click on a plot takes the keys back from a control
    // Their size must come from the window, and not from the labels of the moment.
    m_pages->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Expanding);
    m_spectra->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Expanding);
    auto* plots = new QHBoxLayout;
    plots->addWidget(m_pages, 2);
    plots->addWidget(m_spectra, 1);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(10, 8, 10, 2);
    layout->setSpacing(8);
    layout->addWidget(m_counts);
    layout->addLayout(plots, 1);
}

const QWidget* Dashboard::shownPage() const { return m_pages->currentWidget(); }

QStringList Dashboard::viewNames() const {
    QStringList names;
    for (const View& view : m_views) {
        names << view.name;
    }
    return names;
}

void Dashboard::showView(int index) {
    const View& before = m_views.at(static_cast<std::size_t>(m_pages->currentIndex()));
    const View& view = m_views.at(static_cast<std::size_t>(index));
    // A zoom that the user has chosen stays, unless it would hide what the view is for.
    const Seconds length = m_time.span().length();
    if (abs(length - before.length) < Seconds(0.01) || length > view.longest) {
        m_time.zoom(view.length / length);
    }
    setFocus(); // or the new page's first control would get it, and with it the plots' keys
    m_pages->setCurrentIndex(index);
    m_spectra->setVisible(view.withSpectra);
    Q_EMIT shownChanged();
}

void Dashboard::markLinesOf(const std::string& beltKind) {
    m_spectra->markLinesOf(beltKind);
    Q_EMIT markedBeltChanged(beltKind);
}

void Dashboard::setScene(const Scene& scene) {
    if (scene.beltKind != m_scene.beltKind) {
        markLinesOf(scene.beltKind);
    }
    m_scene = scene;
    m_counts->setScene(scene);
    if (!m_frozen) {
        fillPlots();
    }
}

void Dashboard::setFrozen(bool frozen) {
    m_frozen = frozen;
    fillPlots();
}

void Dashboard::fillPlots() {
    m_shownScene = m_scene;
    m_time.setExtent(m_scene.extent, m_scene.running && !m_frozen);
    for (const View& view : m_views) {
        view.setScene(m_scene);
    }
    m_spectra->setScene(m_scene);
    Q_EMIT shownChanged();
}

} // namespace ecgait
