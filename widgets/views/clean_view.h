#pragma once

#include "core/motion/clean_ecg.h"
#include "widgets/plots/layered_plot.h"
#include "widgets/plots/scene_details.h"

#include <QComboBox>

class QHBoxLayout;

namespace ecgait {

/// The ECG raw, clean or both; what the cleaning took away; and the R-R intervals.
class CleanView : public QWidget {
    Q_OBJECT

public:
    explicit CleanView(TimeView& view);

    void setScene(const Scene& scene) { m_rows->setScene(scene); }
    void fillIn(Viewport& viewport) const { viewport.clean = m_settings; }
    [[nodiscard]] const CleanSettings& settings() const { return m_settings; }

Q_SIGNALS:
    void viewportChanged();

private:
    void addSwitch(QHBoxLayout& row, const QString& text, const QString& name, bool& setting);
    void addFilter(QHBoxLayout& row, const QString& text, const QString& name, const QList<double>& choices,
                   std::optional<Hertz>& setting);
    void fill(const Scene& scene);
    [[nodiscard]] Layer rawUnderClean(const Scene& scene) const;

    TimeView* m_view;
    CleanSettings m_settings;
    QComboBox* m_shown = new QComboBox;
    PlotRows* m_rows;
    LayeredPlot* m_ecg;
    LayeredPlot* m_removed;
    LayeredPlot* m_intervals;
};

} // namespace ecgait
