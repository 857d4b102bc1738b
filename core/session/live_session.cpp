#include "core/session/live_session.h"

#include <algorithm>

namespace ecgait {
namespace {

/// One stream's blocks may trail the other's by this much.
constexpr Seconds longestLag{3.0};
/// A provisional row is closer to the final one if the tracker has seen what led up to the trial.
constexpr Seconds leadIn{30.0};

Recording metadataOfPlan(const SessionPlan& plan) {
    const Seconds now = std::chrono::system_clock::now().time_since_epoch();
    Recording metadata{.start = StartTime{now.count(), plan.zoneOffset},
                       .subject = plan.subject,
                       .settings = valuesOf(plan.settings),
                       .isSimulated = plan.source.simulated};
    metadata.details = {{"device", plan.source.name},     {"device_kind", plan.source.beltKind},
                        {"version", plan.version},        {"time_zone", plan.timeZone},
                        {"protocol", plan.protocol.name}, {"instruction_set", eemdInstructionSet()}};
    std::erase_if(metadata.details, [](const auto& detail) { return detail.second.empty(); });
    return metadata;
}

} // namespace

void SessionPlan::useProtocol(const std::string& name, std::optional<double> tightness) {
    protocol = name.empty() ? Protocol() : loadProtocol(name);
    protocol.setTightness(tightness);
}

LiveSession::LiveSession(SessionPlan plan, WorkerPool& pool)
    : m_setTreadmill(plan.protocol.stages.empty() ? nullptr : plan.setTreadmill),
      m_hasProtocol(!plan.protocol.stages.empty()), m_metadata(metadataOfPlan(plan)),
      m_runner(std::move(plan.protocol)), m_counter(plan.settings, pool), m_recorder(plan.path, m_metadata) {
    followRunner();
}

LiveSession::~LiveSession() { LiveSession::onEnd(); }

void LiveSession::onBlock(const SampleBlock& block) {
    const std::scoped_lock lock(m_mutex);
    if (m_hasEnded) {
        return;
    }
    if (!m_origin) {
        m_origin = block.start;
        m_metadata.start->seconds =
            (Seconds(std::chrono::system_clock::now().time_since_epoch()) - block.span().length()).count();
        m_recorder.setMetadata(m_metadata);
    }
    // What the other stream has from before the start is not part of the session.
    SampleBlock shifted = block.slice(block.indexAt(*m_origin), block.size());
    shifted.start -= *m_origin;
    m_recorder.add(shifted);
    if (m_hasProtocol) {
        m_counter.follow(shifted, neededFrom());
    }
    m_now = std::max(m_now, m_ends[block.stream] = shifted.end());
    m_recent.push_back(std::move(shifted));
    m_runner.advance(m_now);
    followRunner();
}

void LiveSession::onEnd() {
    const std::scoped_lock lock(m_mutex);
    m_hasEnded = true;
    m_runner.finish();
    followRunner();
    m_counter.finish();
}

void LiveSession::followRunner() {
    if (m_runner.changes() != std::exchange(m_seenChanges, m_runner.changes())) {
        m_metadata.trials = m_runner.trials();
        m_recorder.setMetadata(m_metadata);
        if (m_setTreadmill) {
            m_setTreadmill(m_runner.state().kmh());
        }
    }
    countEndedTrials();
}

std::size_t LiveSession::endedTrials() const {
    return m_runner.trials().size() - (m_runner.phase() == Phase::Trial ? 1 : 0);
}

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
        m_counter.add(m_trialsHandedOver, {.ecg = ecg.take(), .acceleration = acceleration.take()}, span);
    }
    while (!m_recent.empty() && m_recent.front().end() < neededFrom()) {
        m_recent.pop_front();
    }
}

void LiveSession::note(const SourceStatus& status, const SourceInfo& source) {
    const std::scoped_lock lock(m_mutex);
    for (const auto& [key, value] : {std::pair("firmware", status.firmware), std::pair("device", source.name),
                                     std::pair("device_kind", source.beltKind)}) {
        if (!value.empty() && std::exchange(m_metadata.details[key], value) != value) {
            m_recorder.setMetadata(m_metadata);
        }
    }
    const std::optional<TreadmillReading>& reading = status.treadmill;
    if (reading && !m_hasEnded &&
        (!m_treadmill || m_treadmill->kmh != reading->kmh || m_treadmill->inclinePercent != reading->inclinePercent)) {
        m_treadmill = TreadmillSetting{m_now, reading->kmh, reading->inclinePercent};
        m_recorder.add(*m_treadmill);
    }
}

void LiveSession::addMarker(std::string text) {
    const std::scoped_lock lock(m_mutex);
    m_metadata.markers.push_back(
        {m_now, {}, text.empty() ? "Marker " + std::to_string(m_metadata.markers.size() + 1) : std::move(text)});
    m_recorder.setMetadata(m_metadata);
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
    SessionState state{
        m_origin.value_or(Seconds{}), m_now, m_runner.state(), m_recorder.state(), {}, m_metadata, m_hasEnded,
        !m_counter.isIdle()};
    for (std::size_t i = 0; i < endedTrials(); ++i) {
        state.results.push_back({m_runner.trials()[i], m_counter.countsOf(i)});
    }
    return state;
}

} // namespace ecgait
