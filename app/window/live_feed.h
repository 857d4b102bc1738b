#pragma once

#include "app/window/feed.h"
#include "core/live/live_pipeline.h"
#include "core/live/splitter.h"

#include <QElapsedTimer>
#include <QTimer>

namespace ecgait {

/// Runs a source through the live pipeline, and turns its snapshots into scenes at a steady frame rate.
class LiveFeed : public Feed {
    Q_OBJECT

public:
    /// `speed` is what the source is hurried by.
    LiveFeed(std::unique_ptr<Source> source, double speed, const AnalysisSettings& settings, WorkerPool& pool);

    [[nodiscard]] QString status() const override;
    [[nodiscard]] SourceStatus sourceStatus() const override {
        return scene().running ? m_source->status() : SourceStatus();
    }
    void stopSource() override { m_source->stop(); }
    void setSettings(const AnalysisSettings& settings) override { m_pipeline.setSettings(settings); }
    [[nodiscard]] const Source& source() const { return *m_source; }
    /// Null ends the recording.
    void recordTo(std::shared_ptr<SourceListener> recording) { m_splitter.recordTo(std::move(recording)); }

private:
    void showFrame();
    void advanceClock(Seconds newest);

    LivePipeline m_pipeline;
    Splitter m_splitter{m_pipeline};
    std::unique_ptr<Source> m_source; // after the pipeline, so that it stops first
    double m_speed;
    QTimer m_frames;
    QElapsedTimer m_sinceFrame;
    Seconds m_clock{};
};

} // namespace ecgait
