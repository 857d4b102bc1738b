#pragma once

#include "app/window/review/annotation_editor.h"
#include "core/study/trials/trial_making.h"
#include "widgets/plots/time_view.h"

namespace ecgait {

class SessionBand;

/// Shows the trials and markers of a file, selects the trial that is clicked, and edits them.
class TrialReview : public QObject {
    Q_OBJECT

public:
    /// It goes with the editor.
    TrialReview(AnnotationEditor& editor, SessionBand& band, TimeView& time);

    /// The one that is selected, or else the one under the pointer or in the middle of the view.
    [[nodiscard]] std::optional<std::size_t> currentTrial() const;
    void showTrial(TimeSpan span);

    void keepSelection();
    void rename();
    void split();
    /// Or takes a discarded one back.
    void discard();
    void remove();
    void make(TrialRule rule);
    void addMarker();

Q_SIGNALS:
    void told(const QString& message);

private:
    [[nodiscard]] const Annotations& annotations() const { return m_editor->document().annotations(); }
    [[nodiscard]] Seconds moment() const;
    void showAnnotations();
    void askForText(const QString& label, const QString& text, const std::function<void(const QString&)>& use);
    void move(TimeView::Grip grip, Seconds to);
    void editDetails();

    AnnotationEditor* m_editor;
    SessionBand* m_band;
    TimeView* m_time;
    bool m_isSelectingTrial = false;
    LatestJob m_making;
};

} // namespace ecgait
