#pragma once

#include "core/session/live_pipeline.h"
#include "core/session/live_session.h"
#include "core/session/lsl/lab_link.h"
#include "core/sources/simulated_belt.h"

namespace ecgait {

/// A source, joined to the live analysis and to a recording while there is one. Both programs run on it.
class LiveChain : private SourceListener {
public:
    struct Input {
        std::unique_ptr<Source> source;
        std::shared_ptr<SimulatedBelt> simulator; ///< behind the source, if any; it follows a protocol's speeds
        std::optional<Seconds> length;            ///< of signal, after which the chain ends, to the sample
    };

    /// `onResults` is called on the analysis thread, after each update.
    LiveChain(Input input, const AnalysisSettings& settings, WorkerPool& pool, std::function<void()> onResults = {})
        : m_pipeline(settings, pool, std::move(onResults)), m_length(input.length),
          m_simulator(std::move(input.simulator)), m_source(std::move(input.source)),
          m_lab(std::make_shared<LabLink>(*m_source)) {}

    /// The source ends while it can still be asked.
    ~LiveChain() override { m_source->stop(); }

    void start() { m_source->start(*this); }
    [[nodiscard]] Source& source() const { return *m_source; }
    [[nodiscard]] LivePipeline& pipeline() { return m_pipeline; }

    [[nodiscard]] LabLink& lab() const { return *m_lab; }
    /// The source's, with any trouble on Lab Streaming Layer among its warnings.
    [[nodiscard]] SourceStatus status() const;
    /// Fills in what the chain knows: the source, the settings, the treadmill and who follows the events.
    [[nodiscard]] SessionPlan completed(SessionPlan plan) const;
    /// Null ends the recording.
    void recordTo(std::shared_ptr<SourceListener> recording);

private:
    /// The recording gets each block before the analysis does.
    void onBlock(const SampleBlock& block) override;
    void onEnd() override;
    void end();
    void endRecording();
    void passOnNews();
    /// What lies before the chain's end.
    [[nodiscard]] SampleBlock wantedOf(const SampleBlock& block) const;

    LivePipeline m_pipeline;
    std::mutex m_mutex;                                                // for the next four
    std::map<std::tuple<Place, Stream, std::uint8_t>, Seconds> m_ends; // of what has come, by site too
    std::shared_ptr<SourceListener> m_recording;
    std::optional<Seconds> m_origin;
    bool m_hasEnded = false;
    std::optional<Seconds> m_length;
    std::shared_ptr<SimulatedBelt> m_simulator;
    std::shared_ptr<const Results> m_passedOn;
    std::unique_ptr<Source> m_source;
    std::shared_ptr<LabLink> m_lab;
};

} // namespace ecgait
