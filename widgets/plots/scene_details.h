#pragma once

#include "core/motion/clean_ecg.h"
#include "core/motion/gait.h"
#include "core/motion/heart/heart.h"
#include "core/motion/overview.h"
#include "widgets/plots/layered_plot.h"
#include "widgets/plots/transform_plots.h"

namespace ecgait {

/// What the view in front needs to have worked out.
struct Viewport {
    ImfViewport imfs; ///< with the span in view
    std::optional<TimeSpan> selection;
    ImpactThresholds impactThresholds = ImpactThresholds::Estimated;
    std::optional<CleanSettings> clean;
    bool showsGait = false;
    bool showsHeart = false;
    bool showsOverview = false;
    bool showsTransforms = false;
    bool showsLegs = false;
    Scene scene; ///< the one in the plots, which is not the latest while they are frozen
};

/// The stretch of ECG around the view, cleaned.
struct CleanPicture {
    std::shared_ptr<const Trace> clean = std::make_shared<Trace>();
    std::shared_ptr<const Trace> removed = std::make_shared<Trace>();
    std::vector<TimeSpan> rrIntervals;
    QString notice; ///< why there is nothing
};

/// The leg sensors' signals, ready to draw. Making them takes too long for the GUI thread.
struct LegTraces {
    std::map<Place, std::shared_ptr<const Trace>> magnitudes;
    std::map<Place, std::vector<Layer>> pressure;

    LegTraces() = default;
    explicit LegTraces(const std::shared_ptr<const std::map<Place, LegSensor>>& sensors);
};

/// The same for what was found in them.
struct LegFindings {
    std::shared_ptr<const Legs> legs;
    std::vector<Layer> inclinations;
    std::vector<Layer> hips;

    LegFindings() = default;
    explicit LegFindings(std::shared_ptr<const Legs> found);
};

struct HeartPicture {
    std::shared_ptr<const Motion> motion = std::make_shared<Motion>();
    std::vector<StepPhase> phases;
    /// The first is of the selection or, without one, of all there is. The plots beside the traces show that one.
    std::vector<Heart> rows;
    std::vector<QPointF> poincare;
    std::vector<QPointF> byCadence; ///< heart rates
    std::vector<QPointF> bySpeed;

    /// Fills `poincare` and `byCadence`, with no more points than can be told apart.
    void sample(TimeSpan span);
};

/// The answer to a viewport. A part is empty while it is being worked out, or if no view has wanted it.
struct SceneDetails {
    CleanPicture clean;
    std::shared_ptr<const Motion> motion;
    std::shared_ptr<const std::vector<Gait>> gait;
    std::shared_ptr<const HeartPicture> heart;
    std::shared_ptr<const Overview> overview;
    QString modelName; ///< of the activity model, unless it is the shipped one
    std::shared_ptr<const Transforms> transforms;
    LegTraces legTraces;
    LegFindings legs;
    QString problem; ///< why the motion cannot be had
};

/// Also of a scene that has none.
[[nodiscard]] const SceneDetails& detailsOf(const Scene& scene);

} // namespace ecgait
