#include "widgets/plots/time_view.h"

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

constexpr Seconds shortestView{0.25};
/// In shares of the width; a hand that clicks moves this much too.
constexpr double leastDrag = 0.004;

} // namespace

void TimeView::setExtent(TimeSpan extent, bool scrolling) {
    const bool staysWhole = m_prefersWhole && m_span.length() > m_extent.length() - shortestView;
    m_extent = extent;
    m_scrolling = scrolling;
    show(staysWhole ? extent : m_span);
}

void TimeView::setMoment(std::optional<Seconds> moment) {
    if (std::exchange(m_moment, moment) != moment) {
        Q_EMIT changed();
    }
}

void TimeView::show(TimeSpan span) {
    const Seconds length = std::clamp(span.length(), shortestView, std::max(m_extent.length(), usualLength));
    const Seconds latest = m_extent.end - length;
    const Seconds start = m_scrolling ? latest : std::max(m_extent.start, std::min(span.start, latest));
    m_span = {start, start + length};
    Q_EMIT changed();
}

void TimeView::zoom(double factor, double place) {
    const Seconds length = std::max(factor * m_span.length(), shortestView);
    const Seconds start = timeAt(place) - place * length;
    show({start, start + length});
}

void TimeView::pan(double share) {
    if (m_scrolling) {
        Q_EMIT freezeAsked();
    }
    show({timeAt(share), timeAt(1.0 + share)});
}

void TimeView::setCursorPlace(std::optional<double> place) {
    m_cursor = place;
    Q_EMIT changed();
}

void TimeView::select(std::optional<TimeSpan> selection) {
    if (selection) {
        selection = {std::max(selection->start, m_extent.start), std::min(selection->end, m_extent.end)};
    }
    m_selection = m_selectable && selection && selection->length() > Seconds{} ? selection : std::nullopt;
    Q_EMIT changed();
    Q_EMIT selected(m_selection);
}

void TimeView::setEvents(const std::vector<Marker>& markers, const std::vector<Trial>& trials,
                         const std::vector<Ruling>& rulings) {
    if (markers != m_markers || trials != m_trials || rulings != m_rulings) {
        m_markers = markers;
        m_trials = trials;
        m_rulings = rulings;
        Q_EMIT changed();
    }
}

void TimeView::setEditedEvents(std::optional<std::vector<Seconds>> times) {
    if (times != m_edited) {
        m_edited = std::move(times);
        Q_EMIT changed();
    }
}

std::vector<TimeView::Grip> TimeView::grips() const {
    std::vector<Grip> grips;
    const auto add = [&]<typename Items>(Grip::Kind kind, const Items& items, auto timeOf) {
        for (std::size_t i = 0; i < items.size() && m_editable; ++i) {
            if (const Seconds time = std::invoke(timeOf, items[i]); m_span.start <= time && time <= m_span.end) {
                grips.push_back({kind, i, time});
            }
        }
    };
    if (m_edited) {
        add(Grip::Kind::Event, *m_edited, std::identity());
    } else {
        add(Grip::Kind::TrialEnd, m_trials, [](const Trial& trial) { return trial.span.end; });
        add(Grip::Kind::Marker, m_markers, &Marker::time);
        add(Grip::Kind::TrialStart, m_trials, [](const Trial& trial) { return trial.span.start; });
    }
    grips.resize(grips.size() > (m_edited ? 100U : 40U) ? 0 : grips.size());
    std::ranges::stable_sort(grips, {}, &Grip::time);
    return grips;
}

void TimeView::drag(double from, double to, bool selecting, bool finished) {
    const bool moved = m_dragged != 0.0 || std::abs(to - from) > leastDrag;
    if (selecting && m_selectable) {
        m_selection =
            moved ? std::optional<TimeSpan>({timeAt(std::min(from, to)), timeAt(std::max(from, to))}) : std::nullopt;
        if (finished) {
            select(m_selection);
        }
    } else if (moved) {
        pan(from - to - m_dragged);
        m_dragged = from - to;
    }
    if (finished) {
        m_dragged = 0.0;
    }
}

} // namespace ecgait
