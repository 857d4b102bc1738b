#pragma once

#include "widgets/plots/time_plot.h"

namespace ecgait {

/// Why a plot is blank on either side of the time that its trace covers.
struct BlankNotes {
    TimeSpan covered;
    QString before;
    QString after;
};

/// One signal over time, with dots on the events found in it.
class TracePlot : public TimePlot {
    Q_OBJECT

public:
    enum class Style : std::uint8_t {
        Raw,  ///< a thin line; the axis follows the signal's offset
        Mode, ///< a bolder one; the axis is centred on zero
    };

    TracePlot(TimeView& view, Style style) : TimePlot(view), m_style(style) {}

    void setTrace(std::shared_ptr<const Trace> trace);
    [[nodiscard]] const Trace& trace() const { return *m_trace; }
    /// `times` is in order. Only those in view are kept.
    void setMarks(const std::vector<Seconds>& times, std::optional<Ink> ink = {});
    /// A mark then sits on the highest value this near to its time.
    void setMarkReach(Seconds reach) { m_markReach = reach; }
    [[nodiscard]] const std::vector<Seconds>& marks() const { return m_marks; }
    void setBlankNotes(BlankNotes notes) { m_blankNotes = std::move(notes); }
    /// The wider blank part of the view and its note, which is empty if that part is small.
    [[nodiscard]] std::pair<TimeSpan, QString> blankPart() const;

private:
    void fitRange() override;
    void paintOverTime(const Canvas& canvas) const override;
    [[nodiscard]] QString describeAt(Seconds time) const override;

    Style m_style;
    std::shared_ptr<const Trace> m_trace = std::make_shared<Trace>();
    std::vector<Seconds> m_marks;
    std::optional<Ink> m_markInk;
    Seconds m_markReach{};
    BlankNotes m_blankNotes;
};

} // namespace ecgait
