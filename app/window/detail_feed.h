#pragma once

#include "app/window/keyed_job.h"
#include "core/study/recording_analysis.h"
#include "widgets/plots/scene_details.h"

namespace ecgait {

/// Works out what a viewport asks for beyond the counts, and nothing else.
class DetailFeed {
public:
    explicit DetailFeed(std::function<void()> onChange);

    /// Of a file. Without one, the viewport's live scene is followed.
    void setAnalysis(RecordingAnalysis analysis, const QString& modelName);
    void follow(const Viewport& viewport);
    [[nodiscard]] const std::shared_ptr<const SceneDetails>& details() const { return m_details; }

private:
    struct Cleaning {
        std::shared_ptr<const Trace> ecg;
        std::shared_ptr<const Tracking> tracking;
        CleanSettings settings;
        TimeSpan span; ///< empty for a view that is too long

        bool operator==(const Cleaning&) const = default;
    };

    void change(const std::function<void(SceneDetails&)>& edit);
    [[nodiscard]] std::function<void(const QString&)> showingProblem();
    void clean(const Viewport& viewport);
    void analyseFile();
    void listGait(std::optional<TimeSpan> selection);
    void listHeart(std::optional<TimeSpan> selection);
    void followLiveHeart(const Scene& scene);
    void transform(TimeSpan span);
    void followLiveGait(const Viewport& viewport);
    void followLiveLegs(const Scene& scene);

    std::function<void()> m_onChange;
    std::optional<RecordingAnalysis> m_analysis;
    QString m_modelName;
    std::shared_ptr<const SceneDetails> m_details = std::make_shared<SceneDetails>();
    std::map<Place, Mounting> m_mountings; ///< live, they outlast the walk that showed them

    KeyedJob<Cleaning> m_cleaning;
    KeyedJob<bool> m_analysing{showingProblem()};
    KeyedJob<std::optional<TimeSpan>> m_listing{showingProblem()};
    KeyedJob<TimeSpan> m_transforming{showingProblem()};
    KeyedJob<std::shared_ptr<const std::map<Place, LegSensor>>> m_tracing{showingProblem()};
    KeyedJob<std::pair<std::shared_ptr<const Results>, ImpactThresholds>> m_liveGait{showingProblem()};
    KeyedJob<std::optional<TimeSpan>> m_heart{showingProblem()};
    KeyedJob<long> m_liveLegs{showingProblem()};
};

} // namespace ecgait
