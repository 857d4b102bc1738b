#pragma once

#include "app/window/feed.h"
#include "core/session/live_pipeline.h"
#include "core/session/splitter.h"

#include <QElapsedTimer>
#include <QTimer>

namespace ecgait {

/// Runs a source through the live pipeline, and turns its snapshots into scenes at a steady frame rate.
/// A silent belt takes seconds to stop, so sources start, stop and go in the background, each in its turn.
class LiveFeed : public Feed {
    Q_OBJECT

public:
    /// `speed` is what the source is hurried by.
    LiveFeed(std::unique_ptr<Source> source, double speed, const AnalysisSettings& settings, WorkerPool& pool);
    ~LiveFeed() override;

    [[nodiscard]] QString status() const override;
    [[nodiscard]] SourceStatus sourceStatus() const override {
        return scene().running ? source().status() : SourceStatus();
    }
    void stopSource() override;
    void setSettings(const AnalysisSettings& settings) override { m_chain->pipeline.setSettings(settings); }
    [[nodiscard]] const Source& source() const { return *m_chain->source; }
    /// Null ends the recording.
    void recordTo(std::shared_ptr<SourceListener> recording) { m_chain->splitter.recordTo(std::move(recording)); }

private:
    struct Chain {
        Chain(std::unique_ptr<Source> start, const AnalysisSettings& settings, WorkerPool& pool)
            : pipeline(settings, pool), source(std::move(start)) {}

        LivePipeline pipeline;
        Splitter splitter{pipeline};
        std::unique_ptr<Source> source; // after the pipeline, so that it stops first
    };

    void showFrame();
    void advanceClock(Seconds newest);

    std::shared_ptr<Chain> m_chain;
    double m_speed;
    QTimer m_frames;
    QElapsedTimer m_sinceFrame;
    Seconds m_clock{};
};

} // namespace ecgait
