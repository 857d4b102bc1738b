#include "app/window/legs/legs_feed.h"

#include "core/motion/legs/step_reference.h"
#include "widgets/controls/labels.h"
#include "widgets/views/dashboard.h"
#include "widgets/views/legs_view.h"

namespace ecgait {

LegsFeed::LegsFeed(Dashboard& dashboard, std::function<MotionSettings()> settings, QObject* parent)
    : QObject(parent), m_dashboard(&dashboard), m_settings(std::move(settings)) {
    connect(&dashboard, &Dashboard::shownChanged, this, &LegsFeed::refresh);
    for (const LatestJob* job : {&m_tracing, &m_analysing}) {
        connect(job, &LatestJob::failed, this, [this](const QString& cause) {
            m_dashboard->legsView().setFindings({}, toSentence(cause.toStdString()));
        });
    }
    setResults({});
}

void LegsFeed::setResults(std::shared_ptr<SharedResults> results) {
    m_results = std::move(results);
    m_tracing.cancel();
    m_analysing.cancel();
    m_mountings.clear();
    m_traced.reset();
    m_analysedUntil.reset();
    LegsView& view = m_dashboard->legsView();
    view.setTraces({});
    view.setFindings({});
    view.offerFeetAsReference(m_results && hasBothFeet(m_results->recording().legs));
    // Not at once: the scene may still be that of the document before.
    QMetaObject::invokeMethod(this, &LegsFeed::refresh, Qt::QueuedConnection);
}

void LegsFeed::refresh() {
    const Scene& scene = m_dashboard->shownScene();
    if (m_dashboard->shownPage() != &m_dashboard->legsView() || scene.legs->empty()) {
        return;
    }
    makeTraces(scene);
    if (m_results) {
        analyseRecording();
    } else {
        followLive(scene);
    }
}

void LegsFeed::makeTraces(const Scene& scene) {
    if (m_tracing.isRunning() || std::exchange(m_traced, scene.legs) == scene.legs) {
        return;
    }
    m_tracing.start([sensors = scene.legs] { return LegTraces(sensors); },
                    [this](LegTraces traces) {
                        m_dashboard->legsView().setTraces(std::move(traces));
                        refresh();
                    });
}

void LegsFeed::analyseRecording() {
    if (std::exchange(m_analysedUntil, Seconds::max())) {
        return;
    }
    m_analysing.start(
        [results = m_results, settings = m_settings()](const std::stop_token& stop) {
            const std::shared_ptr<const Motion> motion = results->motion(settings, stop);
            return LegFindings(std::shared_ptr<const Legs>(motion, &motion->legs));
        },
        [this](LegFindings findings) { m_dashboard->legsView().setFindings(std::move(findings)); });
}

void LegsFeed::followLive(const Scene& scene) {
    constexpr Seconds hop{0.25};
    if (m_analysing.isRunning() || (m_analysedUntil && abs(scene.extent.end - *m_analysedUntil) < hop)) {
        return;
    }
    m_analysedUntil = scene.extent.end;
    m_analysing.start(
        [scene, earlier = m_mountings](const std::stop_token& stop) {
            const Signal none;
            return LegFindings(std::make_shared<Legs>(analyseLegs(
                scene.trunk ? *scene.trunk : none, scene.results->reference.history, *scene.legs, earlier, stop)));
        },
        [this](LegFindings findings) {
            for (const auto& [place, mounting] : findings.legs->calibration.mountings) {
                m_mountings[place] = mounting;
            }
            m_dashboard->legsView().setFindings(std::move(findings));
            refresh();
        });
}

} // namespace ecgait
