#pragma once

#include "widgets/plots/scene.h"
#include "widgets/plots/time_view.h"

#include <QWidget>

class QStackedWidget;

namespace ecgait {

class ActivityView;
class CleanView;
class CountBar;
class GaitView;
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
    /// Marks the lines that this kind of belt puts into the spectra; an empty key marks none. The choice holds until a
    /// scene brings another kind.
    void markLinesOf(const std::string& beltKind);

    /// These show more than a scene holds; whoever works that out follows `shownChanged`.
    [[nodiscard]] CleanView& cleanView() const { return *m_clean; }
    [[nodiscard]] GaitView& gaitView() const { return *m_gait; }
    [[nodiscard]] ActivityView& activityView() const { return *m_activity; }
    [[nodiscard]] const QWidget* shownPage() const;
    /// While the plots are frozen, this is not the latest one.
    [[nodiscard]] const Scene& shownScene() const { return m_shownScene; }

Q_SIGNALS:
    void shownChanged();
    void markedBeltChanged(const std::string& beltKind);

private:
    struct View {
        QString name;
        Seconds length; ///< what suits it
        bool withSpectra = false;
        Seconds longest = Seconds::max(); ///< it opens no wider than this
        std::function<void(const Scene&)> setScene;
    };

    template <typename Page> Page* addView(Page* page, View view);
    void fillPlots();

    TimeView m_time;
    CountBar* m_counts;
    QStackedWidget* m_pages;
    std::vector<View> m_views;
    SpectraPanel* m_spectra;
    CleanView* m_clean = nullptr;
    GaitView* m_gait = nullptr;
    ActivityView* m_activity = nullptr;
    Scene m_scene;
    Scene m_shownScene;
    bool m_frozen = false;
};

} // namespace ecgait
