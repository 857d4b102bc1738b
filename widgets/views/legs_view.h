#pragma once

#include "core/motion/legs/legs.h"
#include "widgets/controls/labels.h"
#include "widgets/plots/layered_plot.h"
#include "widgets/plots/scene_details.h"

#include <QCheckBox>

namespace ecgait {

class TextTable;

/// The feet with their contacts and pressure, and the thighs with their angles, beside the table of gait phases.
class LegsView : public QWidget {
    Q_OBJECT

public:
    explicit LegsView(TimeView& view);

    void setScene(const Scene& scene);
    void fillIn(Viewport& viewport) const { viewport.showsLegs = true; }

Q_SIGNALS:
    void referenceChosen(ecgait::StepReference reference);

private:
    [[nodiscard]] LayeredPlot* addRow(const char* name);
    [[nodiscard]] QWidget* makeSidePanel();
    void fill();
    void fillFoot(Place place, LayeredPlot& acceleration, LayeredPlot& pressure);
    void fillThighs();
    void fillTable();
    [[nodiscard]] const LegTraces& traces() const { return detailsOf(m_scene).legTraces; }
    [[nodiscard]] const LegFindings& findings() const { return detailsOf(m_scene).legs; }
    [[nodiscard]] QString headingOf(const QString& title) const;

    TimeView* m_view;
    Scene m_scene;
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
