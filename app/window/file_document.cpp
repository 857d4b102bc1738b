#include "app/window/file_document.h"

#include "core/counting/history/rechoosing.h"
#include "widgets/controls/labels.h"

namespace ecgait {

FileDocument::FileDocument(OpenedFile file, const AnalysisSettings& settings, WorkerPool& pool)
    : Document({settings, &pool, file.path}), m_file(std::move(file)) {
    setAnalysis(RecordingAnalysis(m_file.recording, m_file.store->annotations(), pool, true).with(settings));
    for (const Count* each : {&m_whole, &m_selected}) {
        connect(&each->job, &LatestJob::progressed, this, [this, each](int percent) {
            if (each == &shownCount()) {
                Q_EMIT progressed(percent);
            }
        });
    }
    for (const LatestJob* job : {&m_tracking, &m_whole.job, &m_selected.job, &m_countingTrials}) {
        connect(job, &LatestJob::failed, this, &FileDocument::fail);
    }
    connect(&m_tracking, &LatestJob::progressed, this, &Document::progressed);
    connect(&m_tracking, &LatestJob::progressed, this, &FileDocument::preview);
    const auto track = [open = analysis()](const Progress& progress, const std::stop_token& stop) {
        open.track(progress, stop);
        return true;
    };
    m_tracking.start(track, [this](bool) {
        m_previewing.cancel();
        countAll();
    });
    listTrials();
    browse();
    show();
}

QString FileDocument::status() const {
    const std::optional<TimeSpan>& selection = m_contents.selection;
    const QString counted =
        selection ? tr("counts are for %1 to %2").arg(clockText(selection->start, 1), clockText(selection->end, 1))
                  : tr("counts are for all %1; Shift and drag selects a range").arg(clockText(scene().extent.end));
    return tr("%1  ·  %2  ·  %3").arg(m_file.name(), describeRates(scene()), counted);
}

void FileDocument::setAnalysis(RecordingAnalysis analysis) {
    m_feed.setAnalysis(analysis, m_modelName);
    m_contents.analysis = std::move(analysis);
}

void FileDocument::fail(const QString& cause) {
    show();
    if (!std::exchange(m_hasFailed, true)) {
        Q_EMIT failed(m_file.name() + ": " + cause);
    }
}

void FileDocument::setSettings(const AnalysisSettings& settings) {
    const bool needsDecomposing = apartFromThresholds(settings) != apartFromThresholds(m_contents.settings);
    Document::setSettings(settings);
    m_contents.analysis = analysis().with(settings);
    if (needsDecomposing) {
        m_hasFailed = false;
        m_browsing.forget();
        m_imfs = {};
        for (Count* each : {&m_whole, &m_selected}) {
            each->results = std::make_shared<Results>();
            each->isComplete = false;
        }
        m_trials.clear();
        listTrials();
        countAll();
    } else {
        setResults(m_whole, *m_whole.results);
        setResults(m_selected, *m_selected.results);
        countTrialsFrom(0);
    }
    browse();
    show();
}

void FileDocument::setActivityModel(const std::shared_ptr<const ActivityModel>& model, const QString& name) {
    m_modelName = name;
    setAnalysis(analysis().with(MotionSettings{analysis().motionSettings().thresholds, model}));
    show();
}

void FileDocument::setAnnotations(Annotations annotations) {
    setAnalysis(analysis().with(std::move(annotations)));
    listTrials();
    countAll();
}

void FileDocument::select(std::optional<TimeSpan> selection) {
    if (std::exchange(m_contents.selection, selection) == selection) {
        return;
    }
    m_selected.job.cancel();
    m_selected.results = std::make_shared<Results>();
    m_selected.isComplete = false;
    if (selection) {
        m_tracking.isRunning() ? preview() : count(m_selected);
    }
    m_imfs.window.reset();
    browse();
    show();
}

TimeSpan FileDocument::spanOf(const Count& target) const {
    return &target == &m_selected ? m_contents.selection.value_or(TimeSpan()) : analysis().whole();
}

void FileDocument::preview() {
    using Found = std::array<std::optional<Results>, 2>;
    const auto work = [open = analysis(), selection = m_contents.selection](const std::stop_token& stop) {
        return Found{open.countSoFar(open.whole(), stop), selection ? open.countSoFar(*selection, stop) : std::nullopt};
    };
    m_previewing.start(work, [this](Found found) {
        if (found[0]) {
            setResults(m_whole, std::move(*found[0]));
            setResults(m_selected, std::move(found[1]).value_or(Results()));
            show();
        }
    });
}

void FileDocument::countAll() {
    if (!m_tracking.isRunning()) {
        count(m_whole);
        if (m_contents.selection) {
            count(m_selected);
        }
        countTrialsFrom(0);
    }
    show();
}

/// The tracker and the reference come first, while the published method has still to decompose.
void FileDocument::count(Count& target) {
    const TimeSpan span = spanOf(target);
    const auto countEveryMethod = [this, &target, span] {
        const RecordingAnalysis open = (&target == &m_whole ? analysis().inBackground() : analysis())
                                           .with(apartFromThresholds(m_contents.settings));
        target.job.start([open, span](const Progress& progress,
                                      const std::stop_token& stop) { return open.count(span, {}, progress, stop); },
                         [this, &target](Results found) {
                             target.isComplete = true;
                             setResults(target, std::move(found));
                             show();
                         });
    };
    if (target.isComplete) {
        countEveryMethod();
        return;
    }
    Q_EMIT progressed(0);
    target.job.start([open = analysis(), span](const std::stop_token& stop) { return open.quickCount(span, stop); },
                     [this, &target, countEveryMethod](Results found) {
                         setResults(target, std::move(found));
                         countEveryMethod();
                         show();
                     });
}

/// The thresholds may have moved while the count was made.
void FileDocument::setResults(Count& target, Results results) {
    target.results = std::make_shared<Results>(withThresholds(std::move(results), m_contents.settings));
}

/// A trial keeps its counts on show until the new ones come, unless its span has changed.
void FileDocument::listTrials() {
    std::map<TimeSpan, std::optional<TrialCounts>> earlier;
    for (TrialResult& result : std::exchange(m_trials, {})) {
        earlier[result.trial.span] = std::move(result.counts);
    }
    for (const Trial& trial : annotations().trials) {
        m_trials.push_back({trial, earlier[trial.span]});
    }
    Q_EMIT annotationsChanged();
}

/// In turns that are short enough to watch the table fill, and long enough that it is not redrawn for each row.
void FileDocument::countTrialsFrom(std::size_t first) {
    if (first >= m_trials.size() || m_tracking.isRunning()) {
        m_countingTrials.cancel();
        return;
    }
    const auto work = [open = analysis().inBackground(), first](const std::stop_token& stop) {
        const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(100);
        std::vector<TrialCounts> counted;
        for (const Trial& trial : std::span(open.annotations().trials).subspan(first)) {
            counted.push_back(open.totalsOf(trial, stop));
            if (std::chrono::steady_clock::now() > end) {
                break;
            }
        }
        return counted;
    };
    m_countingTrials.start(work, [this, first](std::vector<TrialCounts> counted) {
        for (std::size_t i = 0; i < counted.size(); ++i) {
            m_trials[first + i].counts = std::move(counted[i]);
        }
        countTrialsFrom(first + counted.size());
        Q_EMIT trialsCounted(first, counted.size());
    });
}

void FileDocument::lookAt(const Viewport& viewport) {
    if (const MotionSettings& motion = analysis().motionSettings(); motion.thresholds != viewport.impactThresholds) {
        setAnalysis(analysis().with(MotionSettings{viewport.impactThresholds, motion.model}));
    }
    Document::lookAt(viewport);
    if (std::exchange(m_viewport, viewport.imfs) != viewport.imfs) {
        const bool wasBusy = scene().busy;
        browse();
        if (!wasBusy) {
            show();
        }
    }
}

void FileDocument::browse() {
    const auto look = [open = analysis(), viewport = m_viewport, selection = m_contents.selection,
                       before = m_imfs.window](const std::stop_token& stop) {
        return lookAtImfs(open.windows(), viewport, selection, open.settings(), open.pool(), before, stop);
    };
    m_browsing.want(++m_looks, look, [this](ImfsInView found) {
        m_imfs = std::move(found);
        if (m_imfs.windowsLeft > 0 && !m_browsing.isRunning()) {
            browse();
        }
        show();
    });
}

void FileDocument::show() {
    const Count& shown = shownCount();
    const bool isCounting = m_tracking.isRunning() || shown.job.isRunning();
    if (!isCounting) {
        Q_EMIT progressed(-1);
    }
    Scene next = m_file.scene();
    auto results = std::make_shared<Results>(*shown.results);
    results->window = m_imfs.window;
    next.results = std::move(results);
    next.busy = isCounting || m_browsing.isRunning();
    next.settling = m_file.recording->settling;
    next.legs = {m_file.recording, &m_file.recording->legs};
    next.thresholds = m_contents.settings.thresholds;
    next.history = std::make_shared<GaitHistory>(GaitHistory{next.extent, m_whole.results, m_imfs.stretches});
    next.outlines = m_imfs.outlines;
    next.reference = shown.results->span == TimeSpan() ? analysis().referenceOf(analysis().trialOver(spanOf(shown)))
                                                       : shown.results->referenceSource;
    next.isReview = true;
    publish(std::move(next));
}

} // namespace ecgait
