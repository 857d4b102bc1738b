#pragma once

#include "core/session/recorder.h"
#include "core/session/session_start.h"
#include "core/session/trial_counter.h"
#include "core/session/warning_log.h"
#include "core/signal/segment_joiner.h"
#include "core/sources/source.h"

namespace ecgait {

struct SessionState {
    Seconds origin{}; ///< the source's time at the session's 0
    Seconds elapsed{};
    RunnerState runner;
    RecorderState recorder;
    std::vector<TrialResult> results; ///< of the trials that have ended
    Recording metadata;
    bool hasEnded = false;
    bool isCounting = false;
    std::string refusal; ///< why a session that was to go on has ended instead
};

/// Records a source, takes a protocol through its stages and counts each trial. Any thread may call it.
class LiveSession : public SourceListener {
public:
    /// Throws `Error` if the file cannot be made, or cannot be continued.
    LiveSession(const SessionPlan& plan, WorkerPool& pool) : LiveSession(SessionStart::of(plan), plan, pool) {}
    ~LiveSession() override;

    void onBlock(const SampleBlock& block) override;
    void onEnd() override;
    void onMarker(const Marker& marker) override;
    void onHeartRate(std::optional<double> bpm) override;

    /// Records the warnings, the treadmill, the firmware, and the name and kind that a belt shows once it is connected.
    void note(const SourceStatus& status, const SourceInfo& source = {});
    /// Without a text it is numbered. Returns its place among the markers.
    std::size_t addMarker(std::string text = {});
    void renameMarker(std::size_t marker, std::string text);
    void steer(const std::function<void(ProtocolRunner&)>& command);
    /// Takes the subject, and the trials and markers that there were when `metadata` was copied.
    void correct(const Recording& metadata, std::size_t markersThen);
    void moveTo(std::filesystem::path path) { m_recorder.moveTo(std::move(path)); }

    [[nodiscard]] SessionState state() const;

private:
    LiveSession(SessionStart start, const SessionPlan& plan, WorkerPool& pool);

    void countEarlier(const Recording& earlier);
    void begin(const SampleBlock& first);
    void take(const SampleBlock& block);
    void finish();
    void followBelt(SampleBlock block);
    void feedCounter(Seconds until);
    void followRunner();
    void announceStage();
    void countEndedTrials();
    [[nodiscard]] std::size_t endedTrials() const;
    /// The earliest time that a trial can still need, if it has not been handed to the counter.
    [[nodiscard]] Seconds neededFrom() const;

    mutable std::mutex m_mutex;
    std::function<void(double)> m_setTreadmill;
    std::function<void(const std::string&, Seconds)> m_announce;
    std::string m_announced;
    bool m_countsTrials;
    Recording m_metadata;
    ProtocolRunner m_runner;
    std::size_t m_seenChanges = 0;
    bool m_isContinued;
    std::optional<Seconds> m_firstTime; // these two by the source's clock
    Seconds m_origin{};
    std::optional<SampleBlock> m_earlierEcg; // its unit and rate, until the new ECG has been compared with them
    std::vector<SampleBlock> m_beforeEcg;
    std::string m_refusal;
    WarningLog m_warnings;
    std::map<Stream, Seconds> m_ends;
    Seconds m_now{};
    bool m_hasEnded = false;
    std::optional<TreadmillSetting> m_treadmill;
    std::deque<SampleBlock> m_recent; // from before the first trial that is not counted yet
    std::deque<SampleBlock> m_unfollowed;
    std::size_t m_trialsHandedOver = 0;
    TrialCounter m_counter;
    Recorder m_recorder;
};

} // namespace ecgait
