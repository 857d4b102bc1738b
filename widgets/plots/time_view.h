#pragma once

#include "core/signal/recording.h"

#include <QObject>

#include <optional>

namespace ecgait {

/// The stretch of time that all time plots show, with the cursor and the selection on it.
class TimeView : public QObject {
    Q_OBJECT

public:
    static constexpr Seconds usualLength{15.0};

    using QObject::QObject;

    /// While `scrolling`, the view keeps to the end of the extent.
    void setExtent(TimeSpan extent, bool scrolling);
    [[nodiscard]] bool isScrolling() const { return m_scrolling; }
    [[nodiscard]] TimeSpan span() const { return m_span; }
    void show(TimeSpan span);

    /// Places are shares of the width.
    [[nodiscard]] Seconds timeAt(double place) const { return m_span.start + place * m_span.length(); }
    void zoom(double factor, double place = 0.5);
    void pan(double share);
    void showAll() { show(m_extent); }
    void resetZoom() { zoom(usualLength / m_span.length()); }

    void setCursorPlace(std::optional<double> place);
    [[nodiscard]] std::optional<double> cursorPlace() const { return m_cursor; }

    void setSelectable(bool selectable) { m_selectable = selectable; }
    void select(std::optional<TimeSpan> selection);
    [[nodiscard]] std::optional<TimeSpan> selection() const { return m_selection; }
    void setEvents(const std::vector<Marker>& markers, const std::vector<Trial>& trials);
    /// In order of time.
    [[nodiscard]] const std::vector<Marker>& markers() const { return m_markers; }
    [[nodiscard]] const std::vector<Trial>& trials() const { return m_trials; }
    /// A drag pans or, with Shift, selects.
    void drag(double from, double to, bool selecting, bool finished);

Q_SIGNALS:
    void changed();
    void selected(std::optional<ecgait::TimeSpan> selection);
    /// The user wants to look back, which a scrolling view cannot do.
    void freezeAsked();

private:
    TimeSpan m_extent;
    TimeSpan m_span{Seconds{}, usualLength};
    bool m_scrolling = false;
    bool m_selectable = false;
    double m_dragged = 0.0;
    std::optional<double> m_cursor;
    std::optional<TimeSpan> m_selection;
    std::vector<Marker> m_markers;
    std::vector<Trial> m_trials;
};

} // namespace ecgait
