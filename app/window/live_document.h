#pragma once

#include "app/window/document.h"
#include "app/window/latest_job.h"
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
        return scene().running ? m_chain->status() : SourceStatus();
    }
    void stopSource() override;
    void lookAt(const Viewport& viewport) override {
        m_chain->pipeline().setSeen(viewport.imfs.showsSpectra);
        Document::lookAt(viewport);
    }
    void setSettings(const AnalysisSettings& settings) override;
    [[nodiscard]] std::optional<double> clockAtZero() const override { return m_clockAtZero; }
    /// The one that the counts are shown for, on the source's time.
    void setTrial(const std::optional<Trial>& trial);
    void setSessionPath(const QString& path) { m_contents.path = path; }
    [[nodiscard]] const Source& source() const { return m_chain->source(); }
    [[nodiscard]] LiveChain& chain() const { return *m_chain; }
    /// Makes a scene of the minute that the spectra were taken from at an earlier moment.
    void lookBack(Seconds moment);

Q_SIGNALS:
    void lookedBack(const ecgait::Scene& scene, ecgait::Seconds moment);

private:
    void showFrame();
    void advanceClock(Seconds newest);

    std::shared_ptr<LiveChain> m_chain;
    std::shared_ptr<LiveHistory> m_history = std::make_shared<LiveHistory>();
    LatestJob m_lookingBack;
    double m_speed;
    QTimer m_frames;
    QElapsedTimer m_sinceFrame;
    Seconds m_clock{};
    std::optional<double> m_clockAtZero;
    std::optional<Trial> m_trial;
    TrialTally m_tally;
    std::shared_ptr<const TrialSoFar> m_soFar;
};

} // namespace ecgait
