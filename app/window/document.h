#pragma once

#include "app/window/detail_feed.h"
#include "core/sources/source.h"
#include "core/study/outputs/outputs.h"

#include <QObject>

namespace ecgait {

/// What is open in the window: a live source, a file or, as this class itself, nothing. Commands and views go by it.
class Document : public QObject {
    Q_OBJECT

public:
    /// What a background job needs of a document. A copy stays valid after the document has gone.
    struct Contents {
        AnalysisSettings settings; ///< the user's, or those of the session under review
        WorkerPool* pool = nullptr;
        QString path;                              ///< of the file, or of the latest session recorded from the source
        std::optional<RecordingAnalysis> analysis; ///< none while live. Only what it was made from is quick to ask for
        std::optional<TimeSpan> selection;

        /// The files that no output may replace.
        [[nodiscard]] std::vector<std::filesystem::path> inputs() const;
        /// A live document's session is read from its file first. The user has consented to replacing `to`.
        Output::Notes write(const Output& output, const QString& to, const std::function<void(OutputSource&)>& complete,
                            const std::stop_token& stop) const;
    };

    explicit Document(Contents contents) : m_contents(std::move(contents)) {}

    [[nodiscard]] const Contents& contents() const { return m_contents; }
    [[nodiscard]] const Scene& scene() const { return m_scene; }
    /// For the status bar.
    [[nodiscard]] virtual QString status() const { return {}; }
    [[nodiscard]] virtual SourceStatus sourceStatus() const { return {}; }
    virtual void stopSource() {}
    /// What the clock on the wall showed at the time 0, in seconds from some midnight.
    [[nodiscard]] virtual std::optional<double> clockAtZero() const {
        const std::optional<StartTime> start =
            m_contents.analysis ? m_contents.analysis->recording().start : std::nullopt;
        return start ? std::optional(start->onTheWall()) : std::nullopt;
    }
    /// So that what is seen gets worked out, and nothing else.
    virtual void lookAt(const Viewport& viewport) { m_feed.follow(viewport); }
    /// None means the shipped one.
    virtual void setActivityModel(const std::shared_ptr<const ActivityModel>& /*model*/, const QString& /*name*/) {}
    virtual void setSettings(const AnalysisSettings& settings) { m_contents.settings = settings; }

Q_SIGNALS:
    void sceneChanged();
    /// -1 when nothing is going on.
    void progressed(int percent);
    void failed(const QString& cause);
    void sourceFailed(const QString& cause);
    void detailsAsked();

protected:
    void publish(Scene scene) {
        m_scene = std::move(scene);
        m_scene.details = m_feed.details();
        Q_EMIT sceneChanged();
    }

    Contents m_contents;
    DetailFeed m_feed{[this] { publish(m_scene); }};

private:
    Scene m_scene;
};

/// Such as "ECG 200 Hz, accelerometer 50 Hz".
[[nodiscard]] QString describeRates(const Scene& scene);

} // namespace ecgait
