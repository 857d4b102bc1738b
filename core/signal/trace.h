#pragma once

#include "core/signal/sample_block.h"

#include <memory>
#include <optional>

namespace ecgait {

struct Extremes {
    float low = 0.0F;
    float high = 0.0F;

    [[nodiscard]] Extremes joined(Extremes other) const {
        return {std::min(low, other.low), std::max(high, other.high)};
    }
    bool operator==(const Extremes&) const = default;
};

struct TracePoint {
    Seconds time{};
    float value = 0.0F;
};

/// A one-channel signal, ready to draw: the cost follows the width of the plot and not the length of the signal.
class Trace {
public:
    explicit Trace(std::shared_ptr<const Signal> signal);
    explicit Trace(Signal signal = {}) : Trace(std::make_shared<const Signal>(std::move(signal))) {}

    [[nodiscard]] const Signal& segments() const { return *m_signal; }
    /// Of the nearest sample; nothing in a gap.
    [[nodiscard]] std::optional<float> valueAt(Seconds time) const;
    [[nodiscard]] std::optional<TracePoint> highestNear(Seconds time, Seconds reach) const;
    [[nodiscard]] std::optional<Extremes> extremes(TimeSpan span) const;
    /// A line for each segment in `span`: its samples or, if they are too many, the extremes of each column, so that no
    /// R peak vanishes. Columns are tied to the recording's time, so a scrolling line does not shimmer.
    [[nodiscard]] std::vector<std::vector<TracePoint>> lines(TimeSpan span, std::size_t columns) const;

private:
    /// Each level holds the extremes of 16 entries of the one below.
    using Pyramid = std::vector<std::vector<Extremes>>;

    [[nodiscard]] std::size_t firstSegmentAfter(Seconds time) const;
    [[nodiscard]] Extremes extremes(std::size_t segment, std::size_t first, std::size_t last) const;
    [[nodiscard]] std::vector<TracePoint> outline(std::size_t segment, TimeSpan span, Seconds column) const;

    std::shared_ptr<const Signal> m_signal;
    std::vector<Pyramid> m_pyramids;
};

} // namespace ecgait
