#include "app/window/detail_feed.h"

#include "core/motion/heart/heartbeats.h"
#include "widgets/controls/labels.h"

namespace ecgait {
namespace {

Gait named(Gait gait, const QString& name) {
    gait.name = name.toStdString();
    return gait;
}

} // namespace

DetailFeed::DetailFeed(std::function<void()> onChange)
    : m_onChange(std::move(onChange)), m_cleaning([this](const QString& cause) {
          change([&](SceneDetails& details) { details.clean = {.notice = toSentence(cause.toStdString())}; });
      }) {}

void DetailFeed::change(const std::function<void(SceneDetails&)>& edit) {
    auto next = std::make_shared<SceneDetails>(*m_details);
    edit(*next);
    m_details = std::move(next);
    m_onChange();
}

std::function<void(const QString&)> DetailFeed::showingProblem() {
    return [this](const QString& cause) {
        change([&](SceneDetails& details) { details.problem = toSentence(cause.toStdString()); });
    };
}

/// What is on show stays until the new is ready.
void DetailFeed::setAnalysis(RecordingAnalysis analysis, const QString& modelName) {
    m_analysis = std::move(analysis);
    m_modelName = modelName;
    m_analysing.forget();
    m_listing.forget();
    m_heart.forget();
}

void DetailFeed::follow(const Viewport& viewport) {
    const Scene& scene = viewport.scene;
    const bool showsLegs = viewport.showsLegs && !scene.legs->empty();
    if (viewport.clean) {
        clean(viewport);
    }
    if (showsLegs) {
        m_tracing.want(
            scene.legs, [sensors = scene.legs] { return LegTraces(sensors); },
            [this](const LegTraces& traces) { change([&](SceneDetails& details) { details.legTraces = traces; }); });
    }
    if (m_analysis && (viewport.showsGait || viewport.showsOverview || showsLegs)) {
        analyseFile();
    } else if (showsLegs) {
        followLiveLegs(scene);
    }
    if (viewport.showsGait) {
        m_analysis ? listGait(viewport.selection) : followLiveGait(viewport);
    }
    if (viewport.showsHeart) {
        m_analysis ? listHeart(viewport.selection) : followLiveHeart(scene);
    }
    if (m_analysis && viewport.showsTransforms && scene.hasAcceleration) {
        transform(viewport.selection.value_or(viewport.imfs.span));
    }
}

void DetailFeed::clean(const Viewport& viewport) {
    // A whole day, cleaned, would treble the memory in use and show nothing more.
    constexpr Seconds longest{3600.0};
    const TimeSpan view = viewport.imfs.span;
    const Seconds spare = view.length() / 2.0 + Seconds(2.0);
    const std::shared_ptr<const Results>& results = viewport.scene.results;
    const TimeSpan done = m_cleaning.wanted() ? m_cleaning.wanted()->span : TimeSpan();
    Cleaning job{viewport.scene.ecg,
                 results->corrected ? std::shared_ptr<const Tracking>(results->corrected, &results->corrected->tracking)
                                    : results->tracking,
                 *viewport.clean, done};
    if (m_cleaning.wanted() != job || view.start < done.start || view.end > done.end) {
        job.span = view.length() > longest ? TimeSpan() : TimeSpan{view.start - spare, view.end + spare};
    }
    const auto work = [job](const std::stop_token& stop) {
        if (job.span == TimeSpan()) {
            return CleanPicture{.notice = QObject::tr("Zoom in to an hour or less to see it cleaned")};
        }
        CleanedEcg ecg = cleaned(job.ecg->segments(), job.span, job.settings, stop);
        return CleanPicture{std::make_shared<Trace>(std::move(ecg.clean)),
                            std::make_shared<Trace>(std::move(ecg.removed)),
                            rrIntervals(job.tracking->within(job.span), job.ecg->segments()),
                            {}};
    };
    m_cleaning.want(job, work, [this](const CleanPicture& picture) {
        change([&](SceneDetails& details) { details.clean = picture; });
    });
}

void DetailFeed::analyseFile() {
    const auto work = [analysis = *m_analysis](const std::stop_token& stop) {
        const std::shared_ptr<const Motion> motion = analysis.motion(stop);
        return SceneDetails{.motion = motion,
                            .overview = std::make_shared<Overview>(overviewOf(*motion, analysis.whole().end)),
                            .legs = LegFindings({motion, &motion->legs})};
    };
    m_analysing.want(true, work, [this](const SceneDetails& found) {
        change([&](SceneDetails& details) {
            details.motion = found.motion;
            details.overview = found.overview;
            details.legs = found.legs;
            details.modelName = m_modelName;
        });
    });
}

void DetailFeed::listGait(std::optional<TimeSpan> selection) {
    const auto work = [analysis = *m_analysis, selection](const std::stop_token& stop) {
        auto rows = std::make_shared<std::vector<Gait>>();
        if (selection) {
            rows->push_back(named(analysis.gaitOf(analysis.trialOver(*selection), stop), QObject::tr("Selection")));
        }
        for (const Trial& trial : analysis.annotations().trials) {
            if (!trial.isDiscarded) {
                rows->push_back(analysis.gaitOf(trial, stop));
            }
        }
        rows->push_back(
            named(analysis.gaitOf(analysis.trialOver(analysis.whole()), stop), QObject::tr("Whole recording")));
        return rows;
    };
    m_listing.want(selection, work,
                   [this](const auto& rows) { change([&](SceneDetails& details) { details.gait = rows; }); });
}

void DetailFeed::listHeart(std::optional<TimeSpan> selection) {
    const auto work = [analysis = *m_analysis, selection](const std::stop_token& stop) {
        const Trial shown = analysis.trialOver(selection.value_or(analysis.whole()));
        auto picture = std::make_shared<HeartPicture>(HeartPicture{analysis.motion(stop)});
        picture->phases = picture->motion->heart.phasesOf(analysis.timedSteps({.span = analysis.whole()}, stop).times);
        picture->sample(shown.span);
        picture->rows.emplace_back(analysis.heartOf(shown, stop)).name =
            (selection ? QObject::tr("Selection") : QObject::tr("Whole recording")).toStdString();
        for (const Trial& trial : analysis.annotations().trials) {
            if (trial.isDiscarded) {
                continue;
            }
            const Heart& heart = picture->rows.emplace_back(analysis.heartOf(trial, stop));
            const std::optional<double> bpm = heart.lastBpm.value ? heart.lastBpm.value : heart.meanBpm.value;
            if (const std::optional<double> kmh = analysis.gaitOf(trial, stop).speedKmh; kmh && bpm) {
                picture->bySpeed.emplace_back(*kmh, *bpm);
            }
        }
        return picture;
    };
    m_heart.want(selection, work,
                 [this](const auto& picture) { change([&](SceneDetails& details) { details.heart = picture; }); });
}

void DetailFeed::followLiveHeart(const Scene& scene) {
    const auto work = [scene] {
        const Results& results = *scene.results;
        const auto motion =
            std::make_shared<Motion>(Motion{.steps = results.reference.history,
                                            .seconds = secondsOf(*results.tracking),
                                            .heart = Heartbeats::of(*results.tracking, scene.ecg->segments())});
        const StepCount steps = results.referenceDoubt.isDoubtful() ? StepCount() : motion->steps;
        const TimeSpan span{scene.extent.start, motion->seconds.empty()
                                                    ? scene.extent.end
                                                    : std::max(scene.extent.start, motion->seconds.back().span.end)};
        auto picture = std::make_shared<HeartPicture>(HeartPicture{motion, motion->heart.phasesOf(steps.times)});
        picture->rows = {
            heartOf(*motion, steps, named(gaitOf(*motion, steps, {.span = span}), QObject::tr("Last minute")))};
        picture->sample(span);
        return picture;
    };
    m_heart.want(TimeSpan{{}, scene.results->tracking->end()}, work,
                 [this](const auto& picture) { change([&](SceneDetails& details) { details.heart = picture; }); });
}

void DetailFeed::transform(TimeSpan span) {
    const auto work = [analysis = *m_analysis, span](const std::stop_token& stop) {
        return std::make_shared<const Transforms>(analysis.recording().acceleration, span, stop);
    };
    m_transforming.want(
        span, work, [this](const auto& made) { change([&](SceneDetails& details) { details.transforms = made; }); });
}

void DetailFeed::followLiveGait(const Viewport& viewport) {
    const auto work = [scene = viewport.scene, thresholds = viewport.impactThresholds](const std::stop_token& stop) {
        auto motion = std::make_shared<Motion>();
        motion->steps = scene.results->reference.history;
        motion->impacts = findImpacts(scene.acceleration->segments(), motion->steps.times, thresholds, stop);
        motion->seconds = secondsOf(*scene.results->tracking);
        const Gait gait = named(gaitOf(*motion, motion->steps, {.span = scene.extent}), QObject::tr("Last minute"));
        return SceneDetails{.motion = motion, .gait = std::make_shared<std::vector<Gait>>(1, gait)};
    };
    m_liveGait.want({viewport.scene.results, viewport.impactThresholds}, work, [this](const SceneDetails& found) {
        change([&](SceneDetails& details) {
            details.motion = found.motion;
            details.gait = found.gait;
        });
    });
}

void DetailFeed::followLiveLegs(const Scene& scene) {
    constexpr Seconds hop{0.25};
    const auto work = [scene, earlier = m_mountings](const std::stop_token& stop) {
        const Signal none;
        return LegFindings(std::make_shared<Legs>(analyseLegs(
            scene.trunk ? *scene.trunk : none, scene.results->reference.history, *scene.legs, earlier, stop)));
    };
    m_liveLegs.want(std::lround(scene.extent.end / hop), work, [this](const LegFindings& findings) {
        for (const auto& [place, mounting] : findings.legs->calibration.mountings) {
            m_mountings[place] = mounting;
        }
        change([&](SceneDetails& details) { details.legs = findings; });
    });
}

} // namespace ecgait
