#pragma once

#include "app/window/latest_job.h"
#include "core/counting/results.h"
#include "core/motion/clean_ecg.h"
#include "core/motion/motion.h"
#include "core/signal/trace.h"
#include "core/study/shared_results.h"

namespace ecgait {

class Dashboard;

/// Works out what the views Clean, Gait and Activity show, and only while one of them is in front.
class MotionFeed : public QObject {
    Q_OBJECT

public:
    MotionFeed(Dashboard& dashboard, QObject* parent);

    /// None for a live source, whose scenes are followed instead.
    void setResults(std::shared_ptr<SharedResults> results);
    /// None means the shipped one.
    void setModel(std::shared_ptr<const ActivityModel> model, const QString& name);

    [[nodiscard]] MotionSettings settings() const;

private:
    struct Cleaning {
        std::shared_ptr<const Trace> ecg;
        std::shared_ptr<const Tracking> tracking;
        CleanSettings settings;
        TimeSpan span;
    };

    void forgetMotion();
    /// A running job is left to finish and then calls this again: live, a newer one would stop each before its end.
    void refresh();
    void clean();
    void followLiveGait();
    void analyseRecording();
    void listFigures();
    void transform();
    [[nodiscard]] QString activityNote() const;

    Dashboard* m_dashboard;
    std::shared_ptr<SharedResults> m_results;
    std::shared_ptr<const ActivityModel> m_model;
    QString m_modelName;
    std::shared_ptr<const Motion> m_motion;

    // What each job was last started for.
    Cleaning m_cleaned;
    std::shared_ptr<const Results> m_liveResults;
    bool m_isAnalysed = false;
    std::optional<TimeSpan> m_listed;
    std::optional<TimeSpan> m_transformed;

    LatestJob m_cleaning;
    LatestJob m_analysing;
    LatestJob m_listing;
    LatestJob m_transforming;
};

} // namespace ecgait
