#include "widgets/dashboard.h"

#include "widgets/count_bar.h"
#include "widgets/imfs_view.h"
#include "widgets/signals_view.h"
#include "widgets/spectra_panel.h"
#include "widgets/tracker_view.h"

#include <QBoxLayout>
#include <QStackedWidget>

namespace ecgait {

Dashboard::Dashboard(QWidget* parent)
    : QWidget(parent), m_counts(new CountBar), m_pages(new QStackedWidget), m_spectra(new SpectraPanel) {
    addView({tr("Signals"), new SignalsView(m_time), TimeView::usualLength, true});
    addView({tr("All IMFs"), new ImfsView(m_time), TimeView::usualLength, true});
    addView({tr("Tracker"), new TrackerView(m_time), Seconds(60.0)});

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

void Dashboard::addView(const View& view) {
    view.page->setAccessibleName(view.name);
    m_pages->addWidget(view.page);
    m_views.push_back(view);
}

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
    // A zoom that the user has chosen stays.
    if (abs(m_time.span().length() - before.length) < Seconds(0.01)) {
        m_time.zoom(view.length / before.length);
    }
    m_pages->setCurrentIndex(index);
    m_spectra->setVisible(view.withSpectra);
}

void Dashboard::setScene(const Scene& scene) {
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
    m_time.setExtent(m_scene.extent, m_scene.running && !m_frozen);
    for (const View& view : m_views) {
        view.page->setScene(m_scene);
    }
    m_spectra->setScene(m_scene);
}

} // namespace ecgait
