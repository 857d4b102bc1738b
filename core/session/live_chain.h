#pragma once

#include "core/session/live_pipeline.h"
#include "core/session/live_session.h"
#include "core/session/splitter.h"
#include "core/sources/simulated_belt.h"

namespace ecgait {

/// A source, joined to the live analysis and to a recording while there is one. Both programs run on it.
class LiveChain {
public:
    struct Input {
        std::unique_ptr<Source> source;
        std::shared_ptr<SimulatedBelt> simulator; ///< behind the source, if any; it follows a protocol's speeds
        std::optional<Seconds> length;            ///< of signal, after which the chain ends
    };

    /// `onResults` is called on the analysis thread, after each update.
    LiveChain(Input input, const AnalysisSettings& settings, WorkerPool& pool, std::function<void()> onResults = {})
        : m_pipeline(settings, pool, std::move(onResults)), m_splitter(m_pipeline, input.length),
          m_input(std::move(input)) {}

    void start() { m_input.source->start(m_splitter); }
    [[nodiscard]] Source& source() const { return *m_input.source; }
    [[nodiscard]] LivePipeline& pipeline() { return m_pipeline; }

    /// Fills in what the chain knows: the source, the settings and the treadmill.
    [[nodiscard]] SessionPlan completed(SessionPlan plan) const;
    /// Null ends the recording.
    void recordTo(std::shared_ptr<SourceListener> recording) { m_splitter.recordTo(std::move(recording)); }

private:
    LivePipeline m_pipeline;
    Splitter m_splitter;
    Input m_input; // last, so that the source stops first
};

} // namespace ecgait
