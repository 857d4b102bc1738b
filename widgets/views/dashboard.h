#pragma once

#include "widgets/plots/scene_details.h"
#include "widgets/plots/time_view.h"

#include <QWidget>

class QStackedWidget;

namespace ecgait {

class CountBar;
class GaitView;
class OverviewStrip;
class SpectraPanel;

/// The counts above, and below them one view of time plots beside the spectra. In review, an overview follows.
class Dashboard : public QWidget {
    Q_OBJECT

public:
    Dashboard();

    void setScene(const Scene& scene);
    /// Frozen plots keep their scene, while the counts go on.
    void setFrozen(bool frozen);
    /// Shows an earlier moment of a live source, while the plots are frozen.
    void showPast(const Scene& scene, Seconds moment);
    [[nodiscard]] TimeView& timeView() { return m_time; }
    /// The one that the plots on show follow: the history has an axis of its own.
    [[nodiscard]] TimeView& shownTimeView() { return shownView().isWhole ? m_wholeTime : m_time; }
    void resetTimeViews();
    void setSpectraWanted(bool areWanted);
    /// What the next scenes should bring. It changes with `shownChanged`, and with the time view.
    [[nodiscard]] Viewport viewport() const;
    /// As they are set in the view Clean, whether or not that is in front.
    [[nodiscard]] const CleanSettings& cleanSettings() const { return *m_cleanSettings; }

    [[nodiscard]] QStringList viewNames() const;
    void showView(int index);
    /// Emits `viewOffered` for each view that suits only some scenes. A new scene does so too.
    void announceOffers();
    /// Such as "window.md#history".
    [[nodiscard]] QString manualPage() const { return shownView().manualPage; }
    [[nodiscard]] QList<QAction*> pinCommands() const;
    /// Marks the lines that this kind of belt puts into the spectra; an empty key marks none. The choice holds until a
    /// scene brings another kind.
    void markLinesOf(const std::string& beltKind);

    /// While the plots are frozen, this is not the latest one.
    [[nodiscard]] const Scene& shownScene() const { return m_shownScene; }

Q_SIGNALS:
    void shownChanged();
    void markedBeltChanged(const std::string& beltKind);
    void viewOffered(int index, bool isOffered);
    void referenceChosen(ecgait::StepReference reference);
    void thresholdsDragged(const ecgait::SelectionThresholds& thresholds);
    /// A live source's moment, which the scene no longer holds.
    void pastAsked(ecgait::Seconds moment);

private:
    struct View {
        QString name;
        QString manualPage;
        Seconds length = TimeView::usualLength; ///< what suits it
        Seconds longest = Seconds::max();       ///< it opens no wider than this
        bool withSpectra = false;
        bool isWhole = false;                        ///< it shows the scene's history
        std::function<bool(const Scene&)> isOffered; ///< always, without one
        std::function<void(const Scene&)> setScene;
        std::function<void(Viewport&)> fillIn; ///< for one that shows more than every scene has
    };

    template <typename Page> Page* addView(Page* page, View view);
    [[nodiscard]] const View& shownView() const;
    void linkTimeViews();
    void goTo(Seconds moment);
    void fillPlots(const Scene& scene);

    TimeView m_time;
    TimeView m_wholeTime;
    CountBar* m_counts;
    QStackedWidget* m_pages;
    std::vector<View> m_views;
    SpectraPanel* m_spectra;
    OverviewStrip* m_strip;
    const CleanSettings* m_cleanSettings = nullptr;
    const GaitView* m_gait = nullptr;
    Scene m_scene;
    Scene m_shownScene;
    bool m_frozen = false;
    bool m_areSpectraWanted = true;
};

} // namespace ecgait
