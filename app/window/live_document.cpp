#include "app/window/live_document.h"

#include "app/window/background.h"
#include "core/counting/published/imf_counter.h"
#include "core/sources/belts/status_text.h"
#include "widgets/controls/labels.h"

#include <QDateTime>

namespace ecgait {

LiveDocument::LiveDocument(LiveChain::Input input, double speed, const AnalysisSettings& settings, WorkerPool& pool)
    : Document({settings, &pool}),
      m_chain(deletedThrough(runInTurn, std::make_unique<LiveChain>(std::move(input), settings, pool))),
      m_speed(speed) {
    constexpr std::chrono::milliseconds frameTime{33};
    m_frames.setTimerType(Qt::PreciseTimer);
    connect(&m_frames, &QTimer::timeout, this, &LiveDocument::showFrame);
    m_chain->pipeline().keepHistoryIn(m_history);
    // A plain pointer will do, as the chain's end comes later in the same queue.
    runInTurn([chain = m_chain.get()] { chain->start(); });
    m_sinceFrame.start();
    m_frames.start(frameTime);
    showFrame();
}

/// The recording must not wait for the source to stop.
LiveDocument::~LiveDocument() { m_chain->recordTo(nullptr); }

void LiveDocument::stopSource() {
    runInTurn([chain = m_chain.get()] { chain->source().stop(); });
}

void LiveDocument::setSettings(const AnalysisSettings& settings) {
    Document::setSettings(settings);
    m_chain->pipeline().setSettings(settings);
    if (!scene().running) {
        Scene last = scene();
        last.thresholds = settings.thresholds;
        publish(std::move(last));
    }
}

/// Samples come in bursts. The plots move at the pace of the wall clock, and are only nudged towards them.
void LiveDocument::advanceClock(Seconds newest) {
    constexpr Seconds catchUp{1.0};
    constexpr Seconds furthestBehind{1.5};
    const Seconds passed = std::chrono::milliseconds(m_sinceFrame.restart());
    m_clock += m_speed * passed;
    m_clock += (newest - m_clock) * std::min(1.0, passed / catchUp);
    m_clock = std::max(m_clock, newest - m_speed * furthestBehind);
}

void LiveDocument::setTrial(const std::optional<Trial>& trial) {
    if (trial != m_trial) {
        m_tally = trial && m_trial && trial->span.start == m_trial->span.start ? m_tally : TrialTally();
        m_trial = trial;
        m_soFar.reset();
    }
}

void LiveDocument::showFrame() {
    LiveSnapshot snapshot = m_chain->pipeline().snapshot();
    const SourceInfo info = source().info();
    advanceClock(snapshot.now);
    const Seconds end = snapshot.ended ? snapshot.now : m_clock;
    if (snapshot.ended) {
        m_frames.stop();
    }
    if (m_trial && (!m_soFar || snapshot.results != scene().results)) {
        m_soFar = std::make_shared<TrialSoFar>(
            TrialSoFar{m_trial->name, std::make_shared<Results>(m_tally.within(*snapshot.results, m_trial->span))});
    }
    if (!m_clockAtZero && snapshot.now > Seconds{}) {
        m_clockAtZero = (timeOnTheWall() - snapshot.now).count() + QDateTime::currentDateTime().offsetFromUtc();
    }
    const auto chest = snapshot.legs.extract(Place::Chest);
    nameLegs(snapshot.legs, info);
    publish({.ecg = std::make_shared<Trace>(snapshot.ecg),
             .acceleration = std::make_shared<Trace>(snapshot.acceleration),
             .results = snapshot.results,
             .trial = m_soFar,
             .extent = {std::max(Seconds{}, end - LivePipeline::history), end},
             .running = !snapshot.ended,
             .simulated = info.simulated,
             .hasEcg = info.hasEcg,
             .hasAcceleration = info.hasAcceleration,
             .beltKind = info.beltKind,
             .legs = std::make_shared<std::map<Place, LegSensor>>(std::move(snapshot.legs)),
             .trunk = chest ? std::make_shared<Signal>(std::move(chest.mapped().acceleration)) : nullptr,
             .settling = snapshot.settling,
             .thresholds = m_contents.settings.thresholds,
             .history = m_history->latest()});
    if (!snapshot.failure.empty()) {
        Q_EMIT failed(toSentence(snapshot.failure));
    } else if (snapshot.ended && source().status().hasFailed) {
        Q_EMIT sourceFailed(toQt(info.name + ": " + source().status().problem + '.'));
    }
}

void LiveDocument::lookBack(Seconds moment) {
    const TimeSpan whole = scene().history->extent;
    const Seconds end = std::min(whole.end, std::max(moment + ImfColumn::frame / 2.0, shortestImfWindow));
    const TimeSpan minute{std::max(whole.start, end - imfWindowLength), end};
    const auto make = [latest = scene(), keeper = m_history, open = m_contents, minute](const std::stop_token& stop) {
        Recording samples = keeper->samplesOf(minute);
        auto results = std::make_shared<Results>(*latest.history->counts);
        if (const std::vector<TimeSpan> windows = imfWindowsOf(samples.ecg, minute, stop); !windows.empty()) {
            results->window = std::make_shared<ImfWindow>(
                analyseImfWindow(samples.ecg, windows.back(), open.settings, *open.pool, stop));
        }
        Scene past = latest;
        past.ecg = std::make_shared<Trace>(std::move(samples.ecg));
        past.acceleration = std::make_shared<Trace>(std::move(samples.acceleration));
        past.results = std::move(results);
        past.extent = minute;
        past.running = false;
        return past;
    };
    m_lookingBack.start(make, [this, moment](const Scene& past) { Q_EMIT lookedBack(past, moment); });
}

QString LiveDocument::status() const {
    const SourceStatus state = source().status();
    if (!state.rate && !state.problem.empty()) {
        return toQt(source().info().name);
    }
    return (scene().running ? tr("%1  ·  %2  ·  running %3") : tr("%1  ·  %2  ·  ended at %3"))
        .arg(toQt(source().info().name), state.rate ? toQt(describeFigures(state)) : describeRates(scene()),
             clockText(scene().extent.end));
}

} // namespace ecgait
