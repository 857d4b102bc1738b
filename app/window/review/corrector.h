#pragma once

#include "app/window/review/annotation_editor.h"
#include "widgets/plots/time_view.h"

namespace ecgait {

/// Corrects the stretches, beats, reference steps and references of a file, and finds the places that need it.
class Corrector : public QObject {
    Q_OBJECT

public:
    /// What the mouse adds, moves and deletes.
    enum class Mode : std::uint8_t { Off, Beats, Steps };

    /// It goes with the editor.
    Corrector(AnnotationEditor& editor, TimeView& time, QWidget& window);

    /// Of the selection. Without a kind, what was said of it is taken back.
    void rule(std::optional<Ruling::Kind> kind);
    void setMode(Mode mode);
    void goToDoubt(bool isForward);
    void goToOddInterval(bool isForward);
    /// Of a trial, or else of the recording. None means the usual one. It asks for a file of steps where it needs one.
    void chooseReference(std::optional<StepReference> reference, std::optional<std::size_t> trial = {});
    void useStepFile(const QString& path, std::optional<std::size_t> trial);

Q_SIGNALS:
    void told(const QString& message);

private:
    /// Of the whole recording.
    [[nodiscard]] const Results& results() const { return *m_editor->document().scene().history->counts; }
    /// With the steps of the reference on show, which may be a selected trial's own.
    [[nodiscard]] const Results& resultsOfSteps() const;
    void showEvents();
    void editEvent(const QString& title, std::optional<Seconds> from, std::optional<Seconds> to, Seconds reach);
    [[nodiscard]] Seconds place() const;
    void goTo(TimeSpan found, Seconds length);

    AnnotationEditor* m_editor;
    TimeView* m_time;
    QWidget* m_window;
    Mode m_mode = Mode::Off;
    std::pair<TimeSpan, Seconds> m_lastJump; // the view that it gave, and its aim, which may not be that view's middle
    LatestJob m_reading;
};

} // namespace ecgait
