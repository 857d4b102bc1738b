#pragma once

#include "widgets/scene.h"
#include "widgets/time_view.h"

#include <QWidget>

class QStackedWidget;

namespace ecgait {

class CountBar;
class PlotStack;
class SpectraPanel;

/// The counts above, and below them one view of time plots beside the spectra.
class Dashboard : public QWidget {
    Q_OBJECT

public:
    explicit Dashboard(QWidget* parent = nullptr);

    void setScene(const Scene& scene);
    /// Frozen plots keep their scene, while the counts go on.
    void setFrozen(bool frozen);
    [[nodiscard]] TimeView& timeView() { return m_time; }

    [[nodiscard]] QStringList viewNames() const;
    void showView(int index);

private:
    struct View {
        QString name;
        PlotStack* page;
        Seconds length; ///< what suits it
        bool withSpectra = false;
    };

    void addView(const View& view);
    void fillPlots();

    TimeView m_time;
    CountBar* m_counts;
    QStackedWidget* m_pages;
    std::vector<View> m_views;
    SpectraPanel* m_spectra;
    Scene m_scene;
    bool m_frozen = false;
};

} // namespace ecgait
