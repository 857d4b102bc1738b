#pragma once

#include "core/motion/legs/legs.h"
#include "widgets/controls/labels.h"
#include "widgets/plots/layered_plot.h"

#include <QCheckBox>

namespace ecgait {

class TextTable;

/// The leg sensors' signals, ready to draw. Making them takes too long for the GUI thread.
struct LegTraces {
    std::map<Place, std::shared_ptr<const Trace>> magnitudes;
    std::map<Place, std::vector<Layer>> pressure;

    LegTraces() = default;
    explicit LegTraces(const std::shared_ptr<const std::map<Place, LegSensor>>& sensors);
};

/// The same for what was found in them.
struct LegFindings {
    std::shared_ptr<const Legs> legs; ///< none while it is being worked out
    std::vector<Layer> inclinations;
    std::vector<Layer> hips;

    LegFindings() = default;
    explicit LegFindings(std::shared_ptr<const Legs> found);
};

/// The feet with their contacts and pressure, and the thighs with their angles, beside the table of gait phases.
class LegsView : public QWidget {
    Q_OBJECT

public:
    explicit LegsView(TimeView& view);

    void setScene(const Scene& scene);
    void setTraces(LegTraces traces);
    /// `problem` says why there are none.
    void setFindings(LegFindings findings, const QString& problem = {});
    /// Only a recording with a sensor on each foot has that choice.
    void offerFeetAsReference(bool isOffered);

Q_SIGNALS:
    void referenceToggled(bool isFeet);

private:
    [[nodiscard]] LayeredPlot* addRow(const char* name);
    [[nodiscard]] QWidget* makeSidePanel();
    void fill();
    void fillFoot(Place place, LayeredPlot& acceleration, LayeredPlot& pressure);
    void fillThighs();
    void fillTable();
    [[nodiscard]] QString headingOf(const QString& title) const;

    TimeView* m_view;
    Scene m_scene;
    LegTraces m_traces;
    LegFindings m_findings;
    QString m_problem;
    std::optional<TimeSpan> m_tabled; ///< what the table was last filled for
    PlotRows* m_rows;
    LayeredPlot* m_leftFoot;
    LayeredPlot* m_leftPressure;
    LayeredPlot* m_rightFoot;
    LayeredPlot* m_rightPressure;
    LayeredPlot* m_thighs;
    LayeredPlot* m_inclinations;
    LayeredPlot* m_hips;
    QLabel* m_caption = paragraph({}, "phasesCaption");
    TextTable* m_table;
    QCheckBox* m_feetAsReference = new QCheckBox(tr("Use the feet as the reference"));
    QLabel* m_notes = paragraph({}, "legNotes");
};

} // namespace ecgait
