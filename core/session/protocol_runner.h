#pragma once

#include "core/session/protocol.h"

#include <deque>

namespace ecgait {

enum class Phase : std::uint8_t {
    Waiting,  ///< for the operator: a pause, or something to confirm
    Changing, ///< to the next stage's speed
    Trial,
    Done,
};

struct RunnerState {
    Phase phase = Phase::Done;
    Stage stage; ///< the current or coming one
    std::optional<Stage> next;
    std::size_t number = 0; ///< of that stage, from 1
    std::size_t count = 0;
    Seconds left{};
    Seconds passed{}; ///< of the phase
    bool isPaused = false;
    std::optional<Trial> freeTrial; ///< one that the operator has started, while it runs
    std::size_t changes = 0;        ///< goes up with each change of phase

    /// What the treadmill should be doing.
    [[nodiscard]] double kmh() const {
        return phase == Phase::Changing || phase == Phase::Trial ? stage.trial.speedKmh.value_or(0.0) : 0.0;
    }
};

/// Takes a protocol through its stages, on the signal's time. It has no thread and no clock of its own.
class ProtocolRunner {
public:
    explicit ProtocolRunner(Protocol protocol);
    /// Goes on after earlier trials, paused before the first of the stages that are left.
    ProtocolRunner(Protocol protocol, std::vector<Trial> earlier, std::deque<std::size_t> left, Seconds now);

    void advance(Seconds now);
    /// A trial that is cut short is kept as discarded; its stage starts again, unless skipped.
    void pause();
    void resume();
    void skip();
    /// Ends the trial now, and keeps it. In a test to exhaustion, the stages of it that are left are passed over.
    void endStage();
    /// It ends a stage once it has been past that stage's limit for three seconds.
    void noteHeartRate(std::optional<double> bpm);
    /// Discards that trial, and makes its stage the next.
    void redo(std::size_t trial);
    /// Starts a trial, or ends the one that was so started. Only while no protocol runs. Without a name it is numbered.
    void toggleFreeTrial(const std::string& name = {});
    void finish();

    [[nodiscard]] RunnerState state() const;
    [[nodiscard]] Phase phase() const { return m_phase; }
    /// Such as "trial 3: Walk", for other programs; empty outside protocols and trials. It has held since `since`.
    [[nodiscard]] std::string inWords() const;
    [[nodiscard]] Seconds since() const { return m_since; }
    [[nodiscard]] bool isInTrial() const { return m_phase == Phase::Trial || m_hasFreeTrial; }
    [[nodiscard]] std::size_t changes() const { return m_changes; }
    /// Their places in the protocol, from the current one on.
    [[nodiscard]] const std::deque<std::size_t>& stagesLeft() const { return m_queue; }
    /// In order. One that is running is the last, and counts as discarded until it is complete, unless its stage may
    /// end at any time.
    [[nodiscard]] std::vector<Trial>& trials() { return m_trials; }
    [[nodiscard]] const std::vector<Trial>& trials() const { return m_trials; }

private:
    void enter(Phase phase, Seconds since);
    void beginStage(Seconds since);
    void cutTrialShort();
    [[nodiscard]] const Stage& stage() const { return m_protocol.stages[m_queue.front()]; }

    Protocol m_protocol;
    std::deque<std::size_t> m_queue; // the stages to come, from the current one on
    std::vector<Trial> m_trials;
    std::vector<std::size_t> m_stageOfTrial;
    Phase m_phase = Phase::Done;
    bool m_isPaused = false;
    bool m_hasFreeTrial = false;
    std::size_t m_changes = 0;
    Seconds m_now{};
    Seconds m_since{};
    Seconds m_phaseEnd{};
    Seconds m_heartWithinLimitAt{};
};

} // namespace ecgait
