#include "widgets/dashboard.h"

#include "widgets/count_bar.h"
#include "widgets/imfs_view.h"
#include "widgets/signals_view.h"
#include "widgets/spectra_panel.h"

#include <QGridLayout>
#include <QStackedWidget>

namespace ecgait {

Dashboard::Dashboard(QWidget* parent)
    : QWidget(parent), m_counts(new CountBar), m_pages(new QStackedWidget), m_spectra(new SpectraPanel) {
    addView(tr("Signals"), new SignalsView(m_time));
    addView(tr("All IMFs"), new ImfsView(m_time));

    // Their size must come from the window, and not from the labels of the moment.
    m_pages->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Expanding);
    m_spectra->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Expanding);
    auto* layout = new QGridLayout(this);
    layout->setContentsMargins(10, 8, 10, 2);
    layout->setSpacing(8);
    layout->addWidget(m_counts, 0, 0, 1, 2);
    layout->addWidget(m_pages, 1, 0);
    layout->addWidget(m_spectra, 1, 1);
    layout->setColumnStretch(0, 2);
    layout->setColumnStretch(1, 1);
}

void Dashboard::addView(const QString& name, PlotStack* view) {
    view->setAccessibleName(name);
    m_pages->addWidget(view);
    m_views.push_back(view);
}

QStringList Dashboard::viewNames() const {
    QStringList names;
    for (const PlotStack* view : m_views) {
        names << view->accessibleName();
    }
    return names;
}

void Dashboard::showView(int index) { m_pages->setCurrentIndex(index); }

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
    for (PlotStack* view : m_views) {
        view->setScene(m_scene);
    }
    m_spectra->setScene(m_scene);
}

} // namespace ecgait
