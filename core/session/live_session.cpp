#include "core/session/live_session.h"

#include "core/session/recent_legs.h"
#include "core/session/settling.h"

#include <algorithm>

namespace ecgait {
namespace {

/// One stream's blocks may trail the other's by this much.
constexpr Seconds longestLag{3.0};
/// A provisional row is closer to the final one if the tracker has seen what led up to the trial.
constexpr Seconds leadIn{30.0};

/// Nobody keeps up a trial through a longer silence. The computer may have slept.
constexpr Seconds longestDropout{30.0};

} // namespace

LiveSession::LiveSession(SessionStart start, const SessionPlan& plan, WorkerPool& pool)
    : m_setTreadmill(start.runner.state().count > 0 ? plan.setTreadmill : nullptr), m_announce(plan.announce),
      m_countsTrials(start.runner.state().count > 0 || plan.takesTrials || !start.runner.trials().empty()),
      m_metadata(std::move(start.metadata)), m_runner(std::move(start.runner)),
      m_isContinued(start.earlier.has_value()), m_now(start.earlier ? start.earlier->duration() : Seconds{}),
      m_counter(start.settings, pool),
      m_recorder(std::move(start.writer), m_metadata, m_isContinued ? std::optional(m_now) : std::nullopt) {
    if (start.earlier && !start.earlier->ecg.empty() && plan.source.hasEcg) {
        m_earlierEcg = SampleBlock{Stream::Ecg, start.earlier->ecg.back().unit, {}, usualRate(start.earlier->ecg)};
    }
    if (start.earlier && m_countsTrials) {
        countEarlier(*start.earlier);
    }
    followRunner();
}

LiveSession::~LiveSession() {
    try {
        LiveSession::onEnd();
    } catch (const std::exception&) {
        return; // only rows that nobody will see are lost: the recorder still writes what it has
    }
}

void LiveSession::countEarlier(const Recording& earlier) {
    for (const Signal* signal : {&earlier.ecg, &earlier.acceleration}) {
        for (const SampleBlock& segment : without(*signal, earlier.settling)) {
            m_counter.follow(segment, Seconds{});
        }
    }
    for (const Trial& trial : m_runner.trials()) {
        const TimeSpan needed{trial.span.start - leadIn, trial.span.end};
        m_counter.add(m_trialsHandedOver++,
                      {.ecg = without(partOf(earlier.ecg, needed), earlier.settling),
                       .acceleration = without(partOf(earlier.acceleration, needed), earlier.settling)},
                      trial.span);
    }
}

void LiveSession::begin(const SampleBlock& first) {
    constexpr Seconds shortestBreak{1.0};
    m_firstTime = m_origin = first.start;
    const Seconds began = timeOnTheWall() - first.span().length();
    if (m_isContinued) {
        m_runner.pause(); // if it was told to go on meanwhile, the time to change has passed unseen
        // The break stays in the file as a gap of its true length.
        m_now = std::max(m_now + shortestBreak, began - Seconds(m_metadata.start->seconds));
        m_origin -= m_now;
        m_metadata.markers.push_back({m_now, {}, "Continued"});
    } else {
        m_metadata.start->seconds = began.count();
    }
    m_recorder.setMetadata(m_metadata);
}

void LiveSession::onBlock(const SampleBlock& block) {
    const std::scoped_lock lock(m_mutex);
    if (m_hasEnded || (!m_firstTime && block.place != Place::Chest)) {
        return;
    }
    // Nothing is added to a file until the source has shown that it fits.
    if (m_earlierEcg) {
        if (block.stream != Stream::Ecg) {
            m_beforeEcg.push_back(block);
            return;
        }
        m_refusal = misfitOf(block, *std::exchange(m_earlierEcg, std::nullopt));
        if (!m_refusal.empty()) {
            finish();
            return;
        }
        for (const SampleBlock& earlier : std::exchange(m_beforeEcg, {})) {
            take(earlier);
        }
    }
    take(block);
}

void LiveSession::take(const SampleBlock& block) {
    if (!m_firstTime) {
        begin(block);
    }
    // What another stream has from before the start is not part of the session.
    SampleBlock shifted = block.slice(block.indexAt(*m_firstTime), block.size());
    shifted.start -= m_origin;
    m_recorder.add(shifted);
    if (block.place == Place::Chest) {
        followBelt(std::move(shifted));
    }
}

void LiveSession::followBelt(SampleBlock block) {
    // By the samples' own times: the clock on the wall can be set.
    if (block.start - m_now > longestDropout) {
        m_runner.pause();
    }
    m_now = std::max(m_now, m_ends[block.stream] = block.end());
    if (block.isSettling && !block.values.empty()) {
        noteSettling(m_metadata.settling, block);
        m_recorder.setMetadata(m_metadata);
    }
    if (m_countsTrials) {
        m_unfollowed.push_back(block);
        // While one stream settles, neither is counted. So a block waits until the other stream has passed it.
        const Seconds passed =
            m_ends.size() > 1 ? std::min(m_ends.begin()->second, m_ends.rbegin()->second) : Seconds{};
        feedCounter(std::max(passed, m_now - longestLag));
    }
    m_recent.push_back(std::move(block));
    m_runner.advance(m_now);
    followRunner();
}

void LiveSession::feedCounter(Seconds until) {
    for (; !m_unfollowed.empty() && m_unfollowed.front().end() <= until; m_unfollowed.pop_front()) {
        for (const SampleBlock& part : without({m_unfollowed.front()}, m_metadata.settling)) {
            m_counter.follow(part, neededFrom());
        }
    }
}

void LiveSession::onEnd() {
    const std::scoped_lock lock(m_mutex);
    finish();
}

void LiveSession::finish() {
    if (!std::exchange(m_hasEnded, true) && m_warnings.follow({}, m_now, m_metadata.warnings)) {
        m_recorder.setMetadata(m_metadata);
    }
    feedCounter(Seconds::max());
    m_runner.finish();
    followRunner();
    m_counter.finish();
}

void LiveSession::followRunner() {
    if (m_runner.changes() != std::exchange(m_seenChanges, m_runner.changes())) {
        m_metadata.trials = m_runner.trials();
        if (!m_hasEnded) {
            noteStagesLeft(m_metadata, m_runner);
        }
        m_recorder.setMetadata(m_metadata);
        if (m_setTreadmill) {
            m_setTreadmill(m_runner.state().kmh());
        }
    }
    announceStage();
    countEndedTrials();
}

void LiveSession::announceStage() {
    if (!m_announce || !m_firstTime) {
        return;
    }
    const std::string stage = m_runner.inWords();
    if (std::exchange(m_announced, stage) != stage) {
        m_announce(stage.empty() ? "end of trials" : stage, m_origin + m_runner.since());
    }
}

std::size_t LiveSession::endedTrials() const { return m_runner.trials().size() - (m_runner.isInTrial() ? 1 : 0); }

Seconds LiveSession::neededFrom() const {
    const std::vector<Trial>& trials = m_runner.trials();
    return (m_trialsHandedOver < trials.size() ? trials[m_trialsHandedOver].span.start : m_now) - leadIn;
}

void LiveSession::countEndedTrials() {
    const std::vector<Trial>& trials = m_runner.trials();
    for (; m_trialsHandedOver < endedTrials(); ++m_trialsHandedOver) {
        const TimeSpan span = trials[m_trialsHandedOver].span;
        if (!m_hasEnded && m_now < span.end + longestLag &&
            std::ranges::any_of(m_ends, [&](const auto& end) { return end.second < span.end; })) {
            break;
        }
        SegmentJoiner ecg;
        SegmentJoiner acceleration;
        for (const SampleBlock& block : m_recent) {
            (block.stream == Stream::Ecg ? ecg : acceleration).append(block);
        }
        m_counter.add(m_trialsHandedOver,
                      {.ecg = without(ecg.take(), m_metadata.settling),
                       .acceleration = without(acceleration.take(), m_metadata.settling)},
                      span);
    }
    while (!m_recent.empty() && m_recent.front().end() < neededFrom()) {
        m_recent.pop_front();
    }
}

void LiveSession::note(const SourceStatus& status, const SourceInfo& source) {
    const std::scoped_lock lock(m_mutex);
    if (m_earlierEcg || !m_refusal.empty()) {
        return;
    }
    std::vector<std::string> warned = status.warnings;
    if (!status.problem.empty() && status.rate) { // before the first sample it tells of progress
        warned.push_back(status.problem);
    }
    if (m_firstTime && m_warnings.follow(warned, m_now, m_metadata.warnings)) {
        m_recorder.setMetadata(m_metadata);
    }
    for (const auto& [key, value] : {std::pair("firmware", status.firmware), std::pair("device", source.name),
                                     std::pair("device_kind", source.beltKind)}) {
        if (!value.empty() && std::exchange(m_metadata.details[key], value) != value) {
            m_recorder.setMetadata(m_metadata);
        }
    }
    if (source.simulated && !std::exchange(m_metadata.isSimulated, true)) {
        m_recorder.setMetadata(m_metadata);
    }
    if (nameLegs(m_metadata.legs, source)) {
        m_recorder.setMetadata(m_metadata);
    }
    const std::optional<TreadmillReading>& reading = status.treadmill;
    if (reading && !m_hasEnded &&
        (!m_treadmill || m_treadmill->kmh != reading->kmh || m_treadmill->inclinePercent != reading->inclinePercent)) {
        m_treadmill = TreadmillSetting{m_now, reading->kmh, reading->inclinePercent};
        m_recorder.add(*m_treadmill);
    }
}

void LiveSession::onMarker(const Marker& marker) {
    const std::scoped_lock lock(m_mutex);
    if (m_firstTime && !m_hasEnded && marker.time >= *m_firstTime) {
        m_metadata.markers.push_back({marker.time - m_origin, {}, marker.text});
        m_recorder.setMetadata(m_metadata);
    }
}

void LiveSession::onHeartRate(std::optional<double> bpm) {
    const std::scoped_lock lock(m_mutex);
    m_runner.noteHeartRate(bpm);
    followRunner();
}

void LiveSession::renameMarker(std::size_t marker, std::string text) {
    const std::scoped_lock lock(m_mutex);
    if (marker < m_metadata.markers.size() && !text.empty()) {
        m_metadata.markers[marker].text = std::move(text);
        if (m_announce) {
            m_announce(m_metadata.markers[marker].text, m_origin + m_metadata.markers[marker].time);
        }
        m_recorder.setMetadata(m_metadata);
    }
}

std::size_t LiveSession::addMarker(std::string text) {
    const std::scoped_lock lock(m_mutex);
    m_metadata.markers.push_back(
        {m_now, {}, text.empty() ? "Marker " + std::to_string(m_metadata.markers.size() + 1) : std::move(text)});
    m_recorder.setMetadata(m_metadata);
    if (m_announce) {
        m_announce(m_metadata.markers.back().text, m_origin + m_now);
    }
    return m_metadata.markers.size() - 1;
}

void LiveSession::steer(const std::function<void(ProtocolRunner&)>& command) {
    const std::scoped_lock lock(m_mutex);
    command(m_runner);
    m_seenChanges = 0; // a command may change the trials without changing the stage
    followRunner();
}

void LiveSession::correct(const Recording& metadata, std::size_t markersThen) {
    const std::scoped_lock lock(m_mutex);
    m_metadata.subject = metadata.subject;
    m_metadata.markers.erase(m_metadata.markers.begin(),
                             m_metadata.markers.begin() +
                                 static_cast<std::ptrdiff_t>(std::min(markersThen, m_metadata.markers.size())));
    m_metadata.markers.insert(m_metadata.markers.begin(), metadata.markers.begin(), metadata.markers.end());
    for (std::size_t i = 0; i < std::min(metadata.trials.size(), endedTrials()); ++i) {
        Trial& trial = m_runner.trials()[i];
        trial.span = std::exchange(trial, metadata.trials[i]).span; // its counts are for the span as it was
    }
    m_metadata.trials = m_runner.trials();
    m_recorder.setMetadata(m_metadata);
}

SessionState LiveSession::state() const {
    const std::scoped_lock lock(m_mutex);
    SessionState state{m_origin,   m_now,      m_runner.state(),    m_recorder.state(), {},
                       m_metadata, m_hasEnded, !m_counter.isIdle(), m_refusal};
    for (std::size_t i = 0; i < endedTrials(); ++i) {
        state.results.push_back({m_runner.trials()[i], m_counter.countsOf(i)});
    }
    return state;
}

} // namespace ecgait
