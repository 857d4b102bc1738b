#pragma once

#include "app/window/document.h"
#include "core/session/live_chain.h"

#include <QElapsedTimer>
#include <QTimer>

namespace ecgait {

/// Runs a source through the live pipeline, and turns its snapshots into scenes at a steady frame rate.
/// A silent belt takes seconds to stop, so sources start, stop and go in the background, each in its turn.
class LiveDocument : public Document {
    Q_OBJECT

public:
    /// `speed` is what the source is hurried by.
    LiveDocument(LiveChain::Input input, double speed, const AnalysisSettings& settings, WorkerPool& pool);
    ~LiveDocument() override;

    [[nodiscard]] QString status() const override;
    [[nodiscard]] SourceStatus sourceStatus() const override {
        return scene().running ? source().status() : SourceStatus();
    }
    void stopSource() override;
    void setSettings(const AnalysisSettings& settings) override;
    void setSessionPath(const QString& path) { m_contents.path = path; }
    [[nodiscard]] const Source& source() const { return m_chain->source(); }
    [[nodiscard]] LiveChain& chain() const { return *m_chain; }

private:
    void showFrame();
    void advanceClock(Seconds newest);

    std::shared_ptr<LiveChain> m_chain;
    double m_speed;
    QTimer m_frames;
    QElapsedTimer m_sinceFrame;
    Seconds m_clock{};
};

} // namespace ecgait
