#include "app/window/motion_feed.h"

#include "core/motion/rr_intervals.h"
#include "widgets/controls/labels.h"
#include "widgets/views/activity_view.h"
#include "widgets/views/clean_view.h"
#include "widgets/views/dashboard.h"
#include "widgets/views/gait_view.h"

namespace ecgait {
namespace {

/// A whole day, cleaned, would treble the memory in use and show nothing more.
constexpr Seconds longestCleaned{3600.0};

Gait named(Gait gait, const QString& name) {
    gait.name = name.toStdString();
    return gait;
}

} // namespace

MotionFeed::MotionFeed(Dashboard& dashboard, QObject* parent) : QObject(parent), m_dashboard(&dashboard) {
    connect(&dashboard, &Dashboard::shownChanged, this, &MotionFeed::refresh);
    connect(&dashboard.timeView(), &TimeView::changed, this, &MotionFeed::refresh);
    connect(&dashboard.cleanView(), &CleanView::settingsChanged, this, &MotionFeed::refresh);
    connect(&dashboard.activityView(), &ActivityView::tabChanged, this, &MotionFeed::refresh);
    connect(&dashboard.gaitView(), &GaitView::thresholdsChanged, this, &MotionFeed::forgetMotion);
    connect(&m_cleaning, &LatestJob::failed, this, [this](const QString& cause) {
        m_dashboard->cleanView().setPicture({.notice = toSentence(cause.toStdString())});
        refresh();
    });
    for (const LatestJob* job : {&m_analysing, &m_listing, &m_transforming}) {
        connect(job, &LatestJob::failed, this, [this](const QString& cause) {
            m_dashboard->gaitView().setMotion(std::make_shared<Motion>());
            m_dashboard->activityView().setOverview({}, toSentence(cause.toStdString()));
        });
    }
    setResults({});
}

void MotionFeed::setResults(std::shared_ptr<SharedResults> results) {
    m_results = std::move(results);
    m_cleaning.cancel();
    m_transforming.cancel();
    m_cleaned = {};
    m_transformed.reset();
    m_dashboard->cleanView().setPicture({});
    const QString why = m_results ? tr("No accelerometer") : tr("Needs a recording");
    m_dashboard->activityView().transformPlots().setTransforms(
        {}, m_results && !m_results->recording().acceleration.empty() ? QString() : why);
    forgetMotion();
}

void MotionFeed::setModel(std::shared_ptr<const ActivityModel> model, const QString& name) {
    m_model = std::move(model);
    m_modelName = name;
    forgetMotion();
}

MotionSettings MotionFeed::settings() const { return {m_dashboard->gaitView().thresholds(), m_model}; }

void MotionFeed::forgetMotion() {
    m_analysing.cancel();
    m_listing.cancel();
    m_motion.reset();
    m_liveResults.reset();
    m_isAnalysed = false;
    m_listed.reset();
    m_dashboard->gaitView().setMotion({});
    m_dashboard->gaitView().setFigures({});
    m_dashboard->activityView().setOverview({}, m_results ? tr("Going through the recording…")
                                                          : tr("The overview is for recordings: open one to see it"));
    refresh();
}

void MotionFeed::refresh() {
    const QWidget* page = m_dashboard->shownPage();
    if (page == &m_dashboard->cleanView()) {
        clean();
    } else if (page == &m_dashboard->gaitView() && !m_results) {
        followLiveGait();
    } else if (page == &m_dashboard->gaitView()) {
        analyseRecording();
        listFigures();
    } else if (page == &m_dashboard->activityView() && m_results) {
        analyseRecording();
        transform();
    }
}

void MotionFeed::clean() {
    const Scene& scene = m_dashboard->shownScene();
    const TimeSpan view = m_dashboard->timeView().span();
    const CleanSettings& settings = m_dashboard->cleanView().settings();
    if (m_cleaning.isRunning() ||
        (m_cleaned.ecg == scene.ecg && m_cleaned.tracking == scene.results->tracking &&
         m_cleaned.settings == settings && m_cleaned.span.start <= view.start && view.end <= m_cleaned.span.end)) {
        return;
    }
    if (view.length() > longestCleaned) {
        m_cleaned = {};
        m_dashboard->cleanView().setPicture({.notice = tr("Zoom in to an hour or less to see it cleaned")});
        return;
    }
    const Seconds spare = view.length() / 2.0 + Seconds(2.0);
    m_cleaned = {scene.ecg, scene.results->tracking, settings, {view.start - spare, view.end + spare}};
    m_cleaning.start(
        [job = m_cleaned](const std::stop_token& stop) {
            CleanedEcg ecg = cleaned(job.ecg->segments(), job.span, job.settings, stop);
            return CleanPicture{std::make_shared<Trace>(std::move(ecg.clean)),
                                std::make_shared<Trace>(std::move(ecg.removed)),
                                rrIntervals(job.tracking->within(job.span), job.ecg->segments()),
                                {}};
        },
        [this](CleanPicture picture) {
            m_dashboard->cleanView().setPicture(std::move(picture));
            refresh();
        });
}

void MotionFeed::followLiveGait() {
    const Scene& scene = m_dashboard->shownScene();
    if (m_analysing.isRunning() || std::exchange(m_liveResults, scene.results) == scene.results) {
        return;
    }
    m_analysing.start(
        [scene, thresholds = settings().thresholds](const std::stop_token& stop) {
            auto motion = std::make_shared<Motion>();
            motion->steps = scene.results->reference.history;
            motion->impacts = findImpacts(scene.acceleration->segments(), motion->steps.times, thresholds, stop);
            motion->seconds = secondsOf(*scene.results->tracking);
            return std::pair(motion, named(gaitOf(*motion, Recording(), scene.extent), tr("Last minute")));
        },
        [this](const std::pair<std::shared_ptr<Motion>, Gait>& found) {
            m_dashboard->gaitView().setMotion(found.first);
            m_dashboard->gaitView().setFigures({found.second});
            refresh();
        });
}

void MotionFeed::analyseRecording() {
    if (std::exchange(m_isAnalysed, true)) {
        return;
    }
    using Found = std::pair<std::shared_ptr<const Motion>, std::shared_ptr<const Overview>>;
    m_analysing.start(
        [results = m_results, chosen = settings()](const std::stop_token& stop) {
            const auto motion = results->motion(chosen, stop);
            return Found(motion, std::make_shared<Overview>(overviewOf(*motion, results->recording().duration())));
        },
        [this](const Found& found) {
            m_motion = found.first;
            m_dashboard->gaitView().setMotion(m_motion);
            m_dashboard->activityView().setOverview(found.second, activityNote());
            refresh();
        });
}

QString MotionFeed::activityNote() const {
    if (!m_motion->warnings.empty()) {
        return toSentence(m_motion->warnings.front());
    }
    if (m_results->recording().acceleration.empty()) {
        return tr("No accelerometer: walking and running come from the tracker.");
    }
    if (!m_motion->legs.left.thighInclination.empty() || !m_motion->legs.right.thighInclination.empty()) {
        return m_model ? tr("Gait by the model %1, postures by the thighs.").arg(m_modelName)
                       : tr("Postures by the thighs.");
    }
    return m_model ? tr("By the model %1.").arg(m_modelName)
                   : tr("A click above moves the frame; Shift and drag selects.");
}

void MotionFeed::listFigures() {
    const TimeSpan selection = m_dashboard->timeView().selection().value_or(TimeSpan());
    if (!m_motion || m_listing.isRunning() || std::exchange(m_listed, selection) == selection) {
        return;
    }
    m_listing.start(
        [results = m_results, motion = m_motion, selection] {
            const TimeSpan whole{Seconds{}, results->recording().duration()};
            std::vector<Gait> rows = gaitOfTrials(*motion, results->recording(), whole);
            rows.push_back(named(gaitOf(*motion, results->recording(), whole), tr("Whole recording")));
            if (selection.length() > Seconds{}) {
                rows.insert(rows.begin(), named(gaitOf(*motion, results->recording(), selection), tr("Selection")));
            }
            return rows;
        },
        [this](std::vector<Gait> rows) {
            m_dashboard->gaitView().setFigures(std::move(rows));
            refresh();
        });
}

void MotionFeed::transform() {
    const TimeSpan span = m_dashboard->timeView().selection().value_or(m_dashboard->timeView().span());
    if (!m_dashboard->activityView().showsTransforms() || m_results->recording().acceleration.empty() ||
        m_transforming.isRunning() || std::exchange(m_transformed, span) == span) {
        return;
    }
    m_transforming.start(
        [results = m_results, span](const std::stop_token& stop) {
            return std::make_shared<const Transforms>(results->recording().acceleration, span, stop);
        },
        [this](const std::shared_ptr<const Transforms>& transforms) {
            m_dashboard->activityView().transformPlots().setTransforms(transforms);
            refresh();
        });
}

} // namespace ecgait
