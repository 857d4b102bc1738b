#pragma once

#include "core/signal/annotations.h"
#include "core/signal/recording.h"

#include <QObject>

#include <optional>
#include <utility>

namespace ecgait {

/// The stretch of time that all time plots show, with the cursor and the selection on it.
class TimeView : public QObject {
    Q_OBJECT

public:
    static constexpr Seconds usualLength{15.0};

    using QObject::QObject;

    /// While `scrolling`, the view keeps to the end of the extent.
    void setExtent(TimeSpan extent, bool scrolling);
    [[nodiscard]] TimeSpan extent() const { return m_extent; }
    [[nodiscard]] bool isScrolling() const { return m_scrolling; }
    [[nodiscard]] TimeSpan span() const { return m_span; }
    void show(TimeSpan span);

    /// Places are shares of the width.
    [[nodiscard]] Seconds timeAt(double place) const { return m_span.start + place * m_span.length(); }
    void zoom(double factor, double place = 0.5);
    void pan(double share);
    void centreOn(Seconds time) { show({time - m_span.length() / 2.0, time + m_span.length() / 2.0}); }
    void showAll() { show(m_extent); }
    /// For a view whose usual zoom is all of its extent, also as that grows.
    void preferWhole() { m_prefersWhole = true; }
    void resetZoom() { m_prefersWhole ? showAll() : zoom(usualLength / m_span.length()); }

    void setCursorPlace(std::optional<double> place);
    [[nodiscard]] std::optional<double> cursorPlace() const { return m_cursor; }

    /// See `Document::clockAtZero`.
    void setClock(std::optional<double> atZero) {
        if (std::exchange(m_clock, atZero) != atZero) {
            Q_EMIT changed();
        }
    }
    void setClockWanted(bool isWanted) {
        m_isClockWanted = isWanted;
        Q_EMIT changed();
    }
    /// Only if the axis is to show the time of day, and can.
    [[nodiscard]] std::optional<double> clock() const { return m_isClockWanted ? m_clock : std::nullopt; }

    void setSelectable(bool selectable) { m_selectable = selectable; }
    void select(std::optional<TimeSpan> selection);
    [[nodiscard]] std::optional<TimeSpan> selection() const { return m_selection; }
    void setEvents(const std::vector<Marker>& markers, const std::vector<Trial>& trials,
                   const std::vector<Ruling>& rulings = {});
    [[nodiscard]] const std::vector<Ruling>& rulings() const { return m_rulings; }
    /// In order of time.
    [[nodiscard]] const std::vector<Marker>& markers() const { return m_markers; }
    [[nodiscard]] const std::vector<Trial>& trials() const { return m_trials; }
    /// A line that the mouse can move.
    struct Grip {
        enum class Kind : std::uint8_t { TrialStart, TrialEnd, Marker, Event };
        Kind kind;
        std::size_t index; ///< among those of its kind
        Seconds time;
    };
    void setEditable(bool editable) { m_editable = editable; }
    /// The beats or steps that are being edited, in order. They take the place of the other grips.
    void setEditedEvents(std::optional<std::vector<Seconds>> times);
    /// Those in view, in order of time; none if they are too many to tell apart.
    [[nodiscard]] std::vector<Grip> grips() const;

    /// Samples in these spans do not set a plot's scale.
    void setSettling(std::vector<TimeSpan> spans) { m_settling = std::move(spans); }
    [[nodiscard]] const std::vector<TimeSpan>& settling() const { return m_settling; }
    /// The moment that another view shows.
    void setMoment(std::optional<Seconds> moment);
    [[nodiscard]] std::optional<Seconds> moment() const { return m_moment; }
    /// A drag pans or, with Shift, selects.
    void drag(double from, double to, bool selecting, bool finished);

Q_SIGNALS:
    void changed();
    void selected(std::optional<ecgait::TimeSpan> selection);
    void clicked(ecgait::Seconds time);
    void gripMoved(ecgait::TimeView::Grip grip, ecgait::Seconds to);
    void gripClicked(ecgait::TimeView::Grip grip);
    /// The user wants to look back, which a scrolling view cannot do.
    void freezeAsked();

private:
    TimeSpan m_extent;
    TimeSpan m_span{Seconds{}, usualLength};
    std::optional<double> m_clock;
    bool m_isClockWanted = false;
    bool m_scrolling = false;
    bool m_selectable = false;
    bool m_prefersWhole = false;
    std::optional<Seconds> m_moment;
    std::vector<TimeSpan> m_settling;
    double m_dragged = 0.0;
    std::optional<double> m_cursor;
    std::optional<TimeSpan> m_selection;
    std::vector<Marker> m_markers;
    std::vector<Trial> m_trials;
    std::vector<Ruling> m_rulings;
    bool m_editable = false;
    std::optional<std::vector<Seconds>> m_edited;
};

} // namespace ecgait
