#include "widgets/views/dashboard.h"

#include "widgets/controls/boxes.h"
#include "widgets/plots/history/overview_strip.h"
#include "widgets/views/activity_view.h"
#include "widgets/views/clean_view.h"
#include "widgets/views/count_bar.h"
#include "widgets/views/gait_view.h"
#include "widgets/views/heart_view.h"
#include "widgets/views/history_views.h"
#include "widgets/views/imfs_view.h"
#include "widgets/views/legs_view.h"
#include "widgets/views/signals_view.h"
#include "widgets/views/spectra_panel.h"
#include "widgets/views/tracker_view.h"

#include <QSplitter>
#include <QStackedWidget>

namespace ecgait {

template <typename Page> Page* Dashboard::addView(Page* page, View view) {
    page->setAccessibleName(view.name);
    m_pages->addWidget(page);
    view.setScene = [page](const Scene& scene) { page->setScene(scene); };
    if constexpr (requires { &Page::fillIn; }) {
        view.fillIn = [page](Viewport& viewport) { page->fillIn(viewport); };
    }
    if constexpr (requires { &Page::viewportChanged; }) {
        connect(page, &Page::viewportChanged, this, &Dashboard::shownChanged);
    }
    m_views.push_back(std::move(view));
    return page;
}

Dashboard::Dashboard()
    : m_counts(new CountBar), m_pages(new QStackedWidget), m_spectra(new SpectraPanel(m_time)),
      m_strip(new OverviewStrip(m_time)) {
    addView(new SignalsView(m_time), {.name = tr("Signals"), .manualPage = "window.md#signals", .withSpectra = true});
    addView(new ImfsView(m_time), {.name = tr("All IMFs"), .manualPage = "window.md#all-imfs", .withSpectra = true});
    addView(new TrackerView(m_time), {tr("Tracker"), "tracker.md", Seconds(60.0)});
    m_cleanSettings =
        &addView(new CleanView(m_time), {tr("Clean"), "clean-ecg.md", Seconds(10.0), Seconds(30.0)})->settings();
    m_gait = addView(new GaitView(m_time), {tr("Gait"), "gait.md", Seconds(6.0), Seconds(20.0)});
    addView(new ActivityView(m_time), {tr("Activity"), "activity.md", Seconds(60.0)});
    const HistoryView* history =
        addView(new HistoryView(m_wholeTime),
                {.name = tr("History"), .manualPage = "window.md#history", .withSpectra = true, .isWhole = true});
    addView(new AgreementView(m_wholeTime),
            {.name = tr("Agreement"), .manualPage = "window.md#agreement", .isWhole = true});
    addView(new HeartView(m_time), {tr("Heart"), "heart.md", Seconds(60.0)});
    const LegsView* legs =
        addView(new LegsView(m_time), {.name = tr("Legs"),
                                       .manualPage = "legs.md",
                                       .length = Seconds(6.0),
                                       .longest = Seconds(120.0),
                                       .isOffered = [](const Scene& scene) { return !scene.legs->empty(); }});
    connect(&history->ratioPlot(), &RatioPlot::thresholdsDragged, this, &Dashboard::thresholdsDragged);
    connect(m_spectra, &SpectraPanel::thresholdsDragged, this, &Dashboard::thresholdsDragged);
    connect(legs, &LegsView::referenceChosen, this, &Dashboard::referenceChosen);
    linkTimeViews();

    setFocusPolicy(Qt::ClickFocus); // a click on a plot takes the keys back from a control
    // Their size must come from the window, and not from the labels of the moment.
    m_pages->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Expanding);
    m_spectra->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Expanding);
    auto* plots = new QSplitter;
    plots->setObjectName("columns");
    plots->setChildrenCollapsible(false);
    plots->setHandleWidth(6);
    plots->addWidget(m_pages);
    plots->addWidget(m_spectra);
    plots->setSizes({2000, 1000});
    QBoxLayout* body = verticalBox({{plots, 1}, m_strip});
    body->setSpacing(3);
    QBoxLayout* layout = verticalBox({m_counts, {body, 1}}, this);
    layout->setContentsMargins(10, 4, 10, 2);
    layout->setSpacing(6);
    m_strip->hide();
}

/// They share the events and the selection, and the whole one marks where the other is.
void Dashboard::linkTimeViews() {
    m_wholeTime.preferWhole();
    m_wholeTime.setClockWanted(true);
    connect(&m_time, &TimeView::changed, this, [this] {
        m_wholeTime.setEvents(m_time.markers(), m_time.trials(), m_time.rulings());
        m_wholeTime.setClock(m_time.clock());
        m_wholeTime.setMoment(m_time.isScrolling() ? std::nullopt : std::optional(m_time.timeAt(0.5)));
    });
    for (const auto& [from, to] : {std::pair(&m_time, &m_wholeTime), std::pair(&m_wholeTime, &m_time)}) {
        connect(from, &TimeView::selected, this, [other = to](std::optional<TimeSpan> selection) {
            if (other->selection() != selection) {
                other->select(selection);
            }
        });
    }
    connect(&m_wholeTime, &TimeView::clicked, this, &Dashboard::goTo);
}

void Dashboard::goTo(Seconds moment) {
    if (!m_scene.isReview) {
        Q_EMIT pastAsked(moment);
        return;
    }
    // The spectra would stay with the selection.
    if (m_time.selection() && !m_time.selection()->contains(moment)) {
        m_time.select(std::nullopt);
    }
    m_time.centreOn(moment);
}

const Dashboard::View& Dashboard::shownView() const {
    return m_views.at(static_cast<std::size_t>(m_pages->currentIndex()));
}

void Dashboard::setSpectraWanted(bool areWanted) {
    m_areSpectraWanted = areWanted;
    m_spectra->setVisible(areWanted && shownView().withSpectra && m_shownScene.hasEcg);
}

void Dashboard::resetTimeViews() {
    m_time.setSelectable(m_scene.isReview);
    m_time.setEditable(m_scene.isReview);
    m_time.select(std::nullopt);
    m_time.resetZoom();
    m_wholeTime.resetZoom();
}

Viewport Dashboard::viewport() const {
    const View& view = shownView();
    const bool isSeen = view.withSpectra && (m_scene.isReview || !(m_frozen || window()->isMinimized()));
    Viewport viewport{.imfs = {m_time.span(), isSeen && !view.isWhole, isSeen, isSeen && view.isWhole},
                      .selection = m_time.selection(),
                      .impactThresholds = m_gait->thresholds(),
                      .scene = m_shownScene};
    if (view.fillIn) {
        view.fillIn(viewport);
    }
    return viewport;
}

QList<QAction*> Dashboard::pinCommands() const { return m_spectra->pinCommands(); }

QStringList Dashboard::viewNames() const {
    QStringList names;
    for (const View& view : m_views) {
        names << view.name;
    }
    return names;
}

void Dashboard::showView(int index) {
    const View& before = shownView();
    const View& view = m_views.at(static_cast<std::size_t>(index));
    // A zoom that the user has chosen stays, unless it would hide what the view is for.
    const Seconds length = m_time.span().length();
    if (abs(length - before.length) < Seconds(0.01) || length > view.longest) {
        m_time.zoom(view.length / length);
    }
    setFocus(); // or the new page's first control would get it, and with it the plots' keys
    m_pages->setCurrentIndex(index);
    setSpectraWanted(m_areSpectraWanted);
    Q_EMIT shownChanged();
}

void Dashboard::markLinesOf(const std::string& beltKind) {
    m_spectra->markLinesOf(beltKind);
    Q_EMIT markedBeltChanged(beltKind);
}

void Dashboard::announceOffers() {
    for (int index = 0; const View& view : m_views) {
        if (view.isOffered) {
            Q_EMIT viewOffered(index, view.isOffered(m_scene));
        }
        ++index;
    }
}

void Dashboard::setScene(const Scene& scene) {
    if (scene.beltKind != m_scene.beltKind) {
        markLinesOf(scene.beltKind);
    }
    m_scene = scene;
    m_counts->setScene(scene);
    announceOffers();
    if (!m_frozen) {
        fillPlots(scene);
    } else if (std::exchange(m_shownScene.details, scene.details) != scene.details) {
        fillPlots(Scene(m_shownScene));
    }
}

void Dashboard::setFrozen(bool frozen) {
    m_frozen = frozen;
    fillPlots(m_scene);
}

void Dashboard::showPast(const Scene& scene, Seconds moment) {
    if (m_frozen) {
        fillPlots(scene);
        m_time.centreOn(moment);
    }
}

void Dashboard::fillPlots(const Scene& scene) {
    // A live history moves only every two seconds, and is not drawn anew for each frame.
    const bool hasNewHistory =
        !scene.running || scene.history != m_shownScene.history || scene.thresholds != m_shownScene.thresholds;
    m_shownScene = scene;
    m_time.setSettling(scene.settling);
    m_time.setExtent(scene.extent, scene.running && !m_frozen);
    if (hasNewHistory) {
        const TimeSpan whole = scene.history->extent;
        m_wholeTime.setSelectable(scene.isReview);
        m_wholeTime.setExtent({whole.start, std::max(whole.end, scene.isReview ? whole.end : imfWindowLength)}, false);
    }
    for (const View& view : m_views) {
        if (hasNewHistory || !view.isWhole) {
            view.setScene(scene);
        }
    }
    m_spectra->setScene(scene);
    setSpectraWanted(m_areSpectraWanted);
    m_strip->setVisible(scene.isReview);
    m_strip->setScene(scene);
    Q_EMIT shownChanged();
}

} // namespace ecgait
