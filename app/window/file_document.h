#pragma once

#include "app/window/document.h"
#include "app/window/opened_file.h"

namespace ecgait {

/// A recording under review. It counts the whole, the selection and the trials, and decomposes what is looked at.
class FileDocument : public Document {
    Q_OBJECT

public:
    FileDocument(OpenedFile file, const AnalysisSettings& settings, WorkerPool& pool);

    [[nodiscard]] QString status() const override;
    void setSettings(const AnalysisSettings& settings) override;
    void setActivityModel(const std::shared_ptr<const ActivityModel>& model, const QString& name) override;
    /// Shows them. Storing them is the editor's part.
    void setAnnotations(Annotations annotations);
    /// Nothing means the whole recording.
    void select(std::optional<TimeSpan> selection);
    void lookAt(const Viewport& viewport) override;

    [[nodiscard]] const OpenedFile& file() const { return m_file; }
    [[nodiscard]] const RecordingAnalysis& analysis() const { return *m_contents.analysis; }
    [[nodiscard]] const Annotations& annotations() const { return analysis().annotations(); }
    [[nodiscard]] const std::vector<TrialResult>& trials() const { return m_trials; }

Q_SIGNALS:
    /// So have the trials, which are being counted again.
    void annotationsChanged();
    void trialsCounted(std::size_t first, std::size_t count);

private:
    struct Count {
        std::shared_ptr<const Results> results = std::make_shared<Results>();
        bool isComplete = false; ///< so the next count of its span decomposes nothing
        LatestJob job;
    };

    void setAnalysis(RecordingAnalysis analysis);
    void fail(const QString& cause);
    void preview();
    void countAll();
    void count(Count& target);
    void setResults(Count& target, Results results);
    [[nodiscard]] Count& shownCount() { return m_contents.selection ? m_selected : m_whole; }
    [[nodiscard]] TimeSpan spanOf(const Count& target) const;
    void listTrials();
    void countTrialsFrom(std::size_t first);
    void browse();
    void show();

    OpenedFile m_file;
    QString m_modelName;
    LatestJob m_tracking; // nothing stops it, as it cannot go on from where it was
    LatestJob m_previewing;
    Count m_whole;
    Count m_selected;
    std::vector<TrialResult> m_trials;
    LatestJob m_countingTrials;
    ImfViewport m_viewport{{Seconds{}, imfWindowLength}};
    ImfsInView m_imfs;
    std::size_t m_looks = 0; // goes up whenever another one is due
    KeyedJob<std::size_t> m_browsing{[this](const QString& cause) { fail(cause); }};
    bool m_hasFailed = false; // all jobs fail alike, and one message will do
};

} // namespace ecgait
