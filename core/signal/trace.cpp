#include "core/signal/trace.h"

#include <algorithm>

namespace ecgait {
namespace {

constexpr std::size_t fan = 16;

Extremes extremesOf(float value) { return {value, value}; }
Extremes extremesOf(Extremes extremes) { return extremes; }

template <typename Entry> std::vector<Extremes> levelAbove(const std::vector<Entry>& below) {
    std::vector<Extremes> level(below.size() / fan);
    for (std::size_t i = 0; i < level.size(); ++i) {
        level[i] = extremesOf(below[i * fan]);
        for (std::size_t j = 1; j < fan; ++j) {
            level[i] = level[i].joined(extremesOf(below[i * fan + j]));
        }
    }
    return level;
}

/// Takes in the entries at both ends that the level above cannot stand for, and leaves the range in its terms.
template <typename Entry>
void takeEnds(const std::vector<Entry>& level, std::size_t& first, std::size_t& last, Extremes& found) {
    while (first < last && first % fan != 0) {
        found = found.joined(extremesOf(level[first++]));
    }
    while (first < last && last % fan != 0) {
        found = found.joined(extremesOf(level[--last]));
    }
    first /= fan;
    last /= fan;
}

} // namespace

Trace::Trace(std::shared_ptr<const Signal> signal) : m_signal(std::move(signal)) {
    for (const SampleBlock& segment : *m_signal) {
        Pyramid& pyramid = m_pyramids.emplace_back(1, levelAbove(segment.values));
        while (pyramid.back().size() >= fan) {
            pyramid.push_back(levelAbove(pyramid.back()));
        }
    }
}

std::size_t Trace::firstSegmentAfter(Seconds time) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(segments(), time, {}, &SampleBlock::end) -
                                    segments().begin());
}

std::optional<float> Trace::valueAt(Seconds time) const {
    const std::size_t index = firstSegmentAfter(time);
    if (index == segments().size() || time < segments()[index].start) {
        return std::nullopt;
    }
    const SampleBlock& segment = segments()[index];
    return segment.values[std::min(samplesIn(time - segment.start, segment.rate), segment.size() - 1)];
}

Extremes Trace::extremes(std::size_t segment, std::size_t first, std::size_t last) const {
    const std::vector<float>& values = segments()[segment].values;
    Extremes found = extremesOf(values[first]);
    takeEnds(values, first, last, found);
    for (std::size_t level = 0; first < last; ++level) {
        takeEnds(m_pyramids[segment][level], first, last, found);
    }
    return found;
}

std::optional<TracePoint> Trace::highestNear(Seconds time, Seconds reach) const {
    const std::optional<float> value = valueAt(time);
    if (!value) {
        return std::nullopt;
    }
    TracePoint top{time, *value};
    const SampleBlock& segment = segments()[firstSegmentAfter(time)];
    for (std::size_t i = segment.indexAt(time - reach); i < segment.indexAt(time + reach); ++i) {
        top =
            segment.values[i] > top.value ? TracePoint{segment.timeOf(static_cast<double>(i)), segment.values[i]} : top;
    }
    return top;
}

std::optional<Extremes> Trace::extremes(TimeSpan span) const {
    std::optional<Extremes> found;
    for (std::size_t segment = firstSegmentAfter(span.start);
         segment < segments().size() && segments()[segment].start < span.end; ++segment) {
        const std::size_t first = segments()[segment].indexAt(span.start);
        const std::size_t last = segments()[segment].indexAt(span.end);
        if (first < last) {
            const Extremes more = extremes(segment, first, last);
            found = more.joined(found.value_or(more));
        }
    }
    return found;
}

std::vector<TracePoint> Trace::outline(std::size_t segment, TimeSpan span, Seconds column) const {
    const SampleBlock& block = segments()[segment];
    std::vector<TracePoint> line;
    if (column * block.rate < 2.0) {
        const std::size_t last = std::min(block.indexAt(span.end) + 1, block.size());
        for (std::size_t i = std::max<std::size_t>(block.indexAt(span.start), 1) - 1; i < last; ++i) {
            line.push_back({block.timeOf(static_cast<double>(i)), block.values[i]});
        }
        return line;
    }
    const auto lastColumn = static_cast<std::int64_t>(std::min(span.end, block.end()) / column);
    for (auto at = static_cast<std::int64_t>(std::max(span.start, block.start) / column); at <= lastColumn; ++at) {
        const Seconds start = static_cast<double>(at) * column;
        const std::size_t first = block.indexAt(start);
        const std::size_t last = block.indexAt(start + column);
        if (first < last) {
            const auto [low, high] = extremes(segment, first, last);
            const bool rising = block.values[last - 1] > block.values[first];
            line.push_back({start + 0.25 * column, rising ? low : high});
            line.push_back({start + 0.75 * column, rising ? high : low});
        }
    }
    return line;
}

std::vector<std::vector<TracePoint>> Trace::lines(TimeSpan span, std::size_t columns) const {
    const Seconds column = span.length() / static_cast<double>(std::max<std::size_t>(columns, 1));
    std::vector<std::vector<TracePoint>> found;
    for (std::size_t segment = firstSegmentAfter(span.start);
         segment < segments().size() && segments()[segment].start < span.end; ++segment) {
        found.push_back(outline(segment, span, column));
    }
    return found;
}

} // namespace ecgait
