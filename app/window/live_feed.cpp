#include "app/window/live_feed.h"

#include "core/belts/status_text.h"
#include "widgets/labels.h"

namespace ecgait {

LiveFeed::LiveFeed(std::unique_ptr<Source> source, double speed, const AnalysisSettings& settings, WorkerPool& pool)
    : m_pipeline(settings, pool), m_source(std::move(source)), m_speed(speed) {
    constexpr std::chrono::milliseconds frameTime{33};
    m_frames.setTimerType(Qt::PreciseTimer);
    connect(&m_frames, &QTimer::timeout, this, &LiveFeed::showFrame);
    m_source->start(m_splitter);
    m_sinceFrame.start();
    m_frames.start(frameTime);
    showFrame();
}

/// Samples come in bursts. The plots move at the pace of the wall clock, and are only nudged towards them.
void LiveFeed::advanceClock(Seconds newest) {
    constexpr Seconds catchUp{1.0};
    constexpr Seconds furthestBehind{1.5};
    const Seconds passed = std::chrono::milliseconds(m_sinceFrame.restart());
    m_clock += m_speed * passed;
    m_clock += (newest - m_clock) * std::min(1.0, passed / catchUp);
    m_clock = std::max(m_clock, newest - m_speed * furthestBehind);
}

void LiveFeed::showFrame() {
    const LiveSnapshot snapshot = m_pipeline.snapshot();
    const SourceInfo info = m_source->info();
    advanceClock(snapshot.now);
    const Seconds end = snapshot.ended ? snapshot.now : m_clock;
    if (snapshot.ended) {
        m_frames.stop();
    }
    publish({.ecg = std::make_shared<Trace>(snapshot.ecg),
             .acceleration = std::make_shared<Trace>(snapshot.acceleration),
             .results = snapshot.results,
             .extent = {std::max(Seconds{}, end - LivePipeline::history), end},
             .running = !snapshot.ended,
             .simulated = info.simulated,
             .hasEcg = info.hasEcg,
             .hasAcceleration = info.hasAcceleration});
    if (!snapshot.failure.empty()) {
        Q_EMIT failed(toSentence(snapshot.failure));
    } else if (snapshot.ended && m_source->status().hasFailed) {
        Q_EMIT sourceFailed(toQt(info.name + ": " + m_source->status().problem + '.'));
    }
}

QString LiveFeed::status() const {
    const SourceStatus source = m_source->status();
    if (!source.rate && !source.problem.empty()) {
        return toQt(m_source->info().name);
    }
    return (scene().running ? tr("%1  ·  %2  ·  running %3") : tr("%1  ·  %2  ·  ended at %3"))
        .arg(toQt(m_source->info().name), source.rate ? toQt(describeFigures(source)) : describeRates(scene()),
             clockText(scene().extent.end));
}

} // namespace ecgait
