#include "core/session/protocol_runner.h"

#include "core/signal/text.h"

#include <algorithm>
#include <numeric>

namespace ecgait {
namespace {

/// The number of stages if none gave it. Stages may share a name, and a trial's figures may have been corrected.
std::size_t stageThatGave(const Trial& trial, const std::vector<Stage>& stages) {
    auto its = std::ranges::find_if(stages, [&](const Stage& each) {
        return each.gave(trial) && each.trial.speedKmh == trial.speedKmh &&
               each.trial.inclinePercent == trial.inclinePercent && each.trial.activity == trial.activity;
    });
    if (its == stages.end()) {
        its = std::ranges::find_if(stages, [&](const Stage& each) { return each.gave(trial); });
    }
    return static_cast<std::size_t>(its - stages.begin());
}

} // namespace

ProtocolRunner::ProtocolRunner(Protocol protocol) : m_protocol(std::move(protocol)), m_queue(m_protocol.stages.size()) {
    std::iota(m_queue.begin(), m_queue.end(), std::size_t{0});
    beginStage(m_now);
}

ProtocolRunner::ProtocolRunner(Protocol protocol, std::vector<Trial> earlier, std::deque<std::size_t> left, Seconds now)
    : m_protocol(std::move(protocol)), m_queue(std::move(left)), m_trials(std::move(earlier)), m_now(now) {
    for (const Trial& trial : m_trials) {
        m_stageOfTrial.push_back(stageThatGave(trial, m_protocol.stages));
    }
    beginStage(m_now);
    pause();
}

void ProtocolRunner::enter(Phase phase, Seconds since) {
    m_phase = phase;
    m_since = m_heartWithinLimitAt = since;
    m_isPaused = false;
    ++m_changes;
    if (phase == Phase::Changing) {
        m_phaseEnd = since + stage().change;
    } else if (phase == Phase::Trial) {
        m_phaseEnd = since + stage().length;
        Trial& trial = m_trials.emplace_back(stage().trial);
        trial.span = {since, m_phaseEnd};
        trial.isDiscarded = stage().until.kind == StageEnd::Kind::Time;
        m_stageOfTrial.push_back(m_queue.front());
    }
}

void ProtocolRunner::beginStage(Seconds since) {
    enter(m_queue.empty() ? Phase::Done : (stage().waitFor.empty() ? Phase::Changing : Phase::Waiting), since);
}

void ProtocolRunner::advance(Seconds now) {
    constexpr Seconds longestBlock{1.0};
    m_now = std::max(m_now, now);
    while ((m_phase == Phase::Changing || m_phase == Phase::Trial) && m_now >= m_phaseEnd) {
        // After a dropout the operator learns of the change only now, and gets the full time for it.
        const Seconds since = m_now - m_phaseEnd > longestBlock ? m_now : m_phaseEnd;
        if (m_phase == Phase::Changing) {
            enter(Phase::Trial, since);
        } else {
            m_trials.back().isDiscarded = false;
            m_queue.pop_front();
            beginStage(since);
        }
    }
}

void ProtocolRunner::toggleFreeTrial(const std::string& name) {
    if (m_phase != Phase::Done) {
        return;
    }
    ++m_changes;
    m_since = m_now;
    if (std::exchange(m_hasFreeTrial, !m_hasFreeTrial)) {
        m_trials.back().span.end = m_now;
        m_trials.back().isDiscarded = m_now <= m_trials.back().span.start;
        m_trials.back().discardReason.clear();
        return;
    }
    // If the program dies first, the trial is found again from its start to the recording's end.
    m_trials.push_back({.span = {m_now, m_now + std::chrono::days(1)},
                        .name = name.empty() ? "trial " + std::to_string(m_trials.size() + 1) : name,
                        .isDiscarded = true,
                        .discardReason = "it was never stopped"});
    m_stageOfTrial.push_back(m_protocol.stages.size());
}

void ProtocolRunner::cutTrialShort() {
    if (m_hasFreeTrial) {
        toggleFreeTrial();
    }
    if (m_phase == Phase::Trial) {
        m_trials.back().span.end = m_now;
        m_trials.back().isDiscarded = true;
    }
}

void ProtocolRunner::endStage() {
    const auto isToExhaustion = [this] { return !m_queue.empty() && stage().until.kind == StageEnd::Kind::Exhaustion; };
    const bool isExhausted = isToExhaustion();
    if (m_phase == Phase::Trial) {
        cutTrialShort();
        m_trials.back().isDiscarded = m_now <= m_trials.back().span.start;
    } else if (!isExhausted) {
        return;
    }
    m_queue.pop_front();
    while (isExhausted && isToExhaustion()) {
        m_queue.pop_front();
    }
    beginStage(m_now);
}

void ProtocolRunner::noteHeartRate(std::optional<double> bpm) {
    constexpr Seconds steady{3.0};
    const StageEnd until = m_phase == Phase::Trial ? stage().until : StageEnd();
    const bool isPast = bpm && ((until.kind == StageEnd::Kind::HeartAbove && *bpm >= until.bpm) ||
                                (until.kind == StageEnd::Kind::HeartBelow && *bpm <= until.bpm));
    if (!isPast) {
        m_heartWithinLimitAt = m_now;
    } else if (m_now - m_heartWithinLimitAt >= steady) {
        endStage();
    }
}

std::string ProtocolRunner::inWords() const {
    if (isInTrial()) {
        return "trial " + std::to_string(m_trials.size()) + ": " + m_trials.back().name;
    }
    return m_phase == Phase::Done ? ""
                                  : (m_phase == Phase::Changing ? "change to " : "waiting for ") + stage().trial.name;
}

void ProtocolRunner::pause() {
    if (m_phase == Phase::Changing || m_phase == Phase::Trial) {
        cutTrialShort();
        enter(Phase::Waiting, m_now);
        m_isPaused = true;
    }
}

void ProtocolRunner::resume() {
    if (m_phase == Phase::Waiting) {
        enter(Phase::Changing, m_now);
    }
}

void ProtocolRunner::skip() {
    if (m_phase != Phase::Done) {
        cutTrialShort();
        m_queue.pop_front();
        beginStage(m_now);
    }
}

void ProtocolRunner::redo(std::size_t trial) {
    if (trial >= m_trials.size() || m_stageOfTrial[trial] >= m_protocol.stages.size()) {
        return;
    }
    cutTrialShort();
    m_trials[trial].isDiscarded = true;
    if (m_queue.empty() || m_queue.front() != m_stageOfTrial[trial]) {
        m_queue.push_front(m_stageOfTrial[trial]);
    }
    enter(Phase::Changing, m_now);
}

void ProtocolRunner::finish() {
    if (m_phase == Phase::Trial && stage().until.kind != StageEnd::Kind::Time) {
        m_queue.resize(1);
        endStage();
    }
    cutTrialShort();
    m_queue.clear();
    if (m_phase != Phase::Done) {
        enter(Phase::Done, m_now);
    }
}

RunnerState ProtocolRunner::state() const {
    RunnerState state{
        .phase = m_phase, .count = m_protocol.stages.size(), .isPaused = m_isPaused, .changes = m_changes};
    state.freeTrial = m_hasFreeTrial ? std::optional(m_trials.back()) : std::nullopt;
    if (m_phase != Phase::Done) {
        state.stage = stage();
        state.next = m_queue.size() > 1 ? std::optional(m_protocol.stages[m_queue[1]]) : std::nullopt;
        state.number = m_queue.front() + 1;
        state.passed = m_now - m_since;
        state.left = m_phase == Phase::Waiting ? Seconds{} : m_phaseEnd - m_now;
    }
    return state;
}

} // namespace ecgait
