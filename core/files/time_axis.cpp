#include "core/files/time_axis.h"

#include "core/files/tracks.h"
#include "core/signal/error.h"
#include "core/signal/statistics.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

struct Point {
    double row;
    double time;
};

using Points = std::span<const Point>;

double periodBetween(const Point& first, const Point& second) {
    return (second.time - first.time) / (second.row - first.row);
}

/// A figure of each pair of points `distance` apart, or of an even sample of them.
template <typename Figure> std::vector<double> sampleOfPairs(Points points, std::size_t distance, Figure figure) {
    std::vector<double> figures;
    for (std::size_t i = 0; i + distance < points.size(); i += points.size() / 20011 * 2 + 1) {
        figures.push_back(figure(points[i], points[i + distance]));
    }
    return figures;
}

std::vector<Point> pointsOf(std::span<const double> stamps) {
    std::vector<Point> points;
    points.reserve(stamps.size());
    for (std::size_t row = 0; row < stamps.size(); ++row) {
        if (!std::isnan(stamps[row]) && (points.empty() || stamps[row] != points.back().time)) {
            points.push_back({static_cast<double>(row), stamps[row]});
        }
    }
    // A clock that ticks more slowly than the rows began its first tick before them.
    if (points.size() > 3 && points[1].row < 0.9 * (points[2].row - points[1].row)) {
        points.erase(points.begin());
    }
    return points;
}

std::optional<double> usualPeriod(Points points) {
    if (points.size() < 2) {
        return std::nullopt;
    }
    const double overMany =
        valueAtShare(sampleOfPairs(points, std::clamp<std::size_t>(points.size() / 8, 1, 400), periodBetween), 0.5);
    // Where gaps are frequent, every long stretch holds one. Even single steps then tell more.
    const std::vector<double> steps = sampleOfPairs(points, 1, periodBetween);
    const double single = valueAtShare(steps, 0.5);
    const bool areEven = valueAtShare(steps, 0.8) - valueAtShare(steps, 0.01) < 0.02 * single;
    const double period = areEven && (single > 0.3 * overMany || points.size() < 100) ? single : overMany;
    return period > 0.0 ? std::optional(period) : std::nullopt;
}

/// A clock that ticks about once a row, such as milliseconds at 977 Hz, skips a tick now and then. Those are no lost
/// samples if they come often or at even distances. Returns the mean period then.
std::optional<double> periodOfCoarseClock(Points points, double tick) {
    if (std::abs(std::remainder(std::log10(tick), 1.0)) > 1e-3) {
        return std::nullopt;
    }
    std::vector<double> distances; // in rows, from one skipped tick to the next
    double lastSkip = 0.0;
    double ticks = 0.0;
    double rows = 0.0;
    for (std::size_t i = 1; i < points.size(); ++i) {
        const double step = std::round((points[i].time - points[i - 1].time) / tick);
        if (step == 2.0 && points[i].row - points[i - 1].row == 1.0) {
            distances.push_back(points[i].row - std::exchange(lastSkip, points[i].row));
        }
        if (step == 1.0 || step == 2.0) {
            ticks += step;
            rows += points[i].row - points[i - 1].row;
        }
    }
    if (distances.size() < 8) {
        return std::nullopt;
    }
    const double usual = valueAtShare(distances, 0.5);
    const bool areEven = valueAtShare(distances, 0.8) - valueAtShare(distances, 0.2) <= 1.0 + 0.1 * usual;
    return areEven || usual < 100.0 ? std::optional(tick * ticks / rows) : std::nullopt;
}

class AxisBuilder {
public:
    AxisBuilder(std::vector<Point> points, double period, double coarseTick)
        : m_points(std::move(points)), m_period(period) {
        const std::vector<double> errors = sampleOfPairs(
            m_points, 1, [this](const Point& a, const Point& b) { return std::abs(offset(b) - offset(a)); });
        m_jitter = valueAtShare(errors, 0.9);
        const bool inWholeMs = std::ranges::all_of(
            Points(m_points).first(std::min<std::size_t>(m_points.size(), 50)),
            [&](const Point& point) { return std::abs(std::remainder(point.time - m_points[0].time, 1e-3)) < 1e-6; });
        const bool isRounded = inWholeMs && m_jitter < 1.001e-3;
        m_isExact = m_jitter < 0.02 * period || isRounded;
        m_leastGap = m_isExact ? std::max(0.75 * period, m_jitter < 0.02 * period ? 0.0 : 2.1e-3)
                               : std::max({0.1, 2.0 * period, 2.0 * m_jitter});
        if (coarseTick > 0.0) {
            m_jitter = coarseTick;
            m_isExact = true;
            m_leastGap = 1.5 * coarseTick;
        }
    }

    [[nodiscard]] bool isExact() const { return m_isExact; }

    std::vector<RowSegment> build(std::size_t rows, std::vector<std::string>& notes) {
        const std::vector<std::size_t> cuts = findGaps(notes);
        double spanned = 0.0;
        double elapsed = 0.0;
        std::vector<std::vector<Point>> lines;
        for (std::size_t i = 0; i + 1 < cuts.size(); ++i) {
            const std::vector<Point>& line =
                lines.emplace_back(lineThrough(Points(m_points).subspan(cuts[i], cuts[i + 1] - cuts[i])));
            spanned += line.back().row - line.front().row;
            elapsed += line.back().time - line.front().time;
        }
        m_meanPeriod = elapsed > 0.0 ? roundedPeriod({0.0, 0.0}, {spanned, elapsed}) : m_period;
        std::vector<RowSegment> segments;
        for (std::size_t i = 0; i < lines.size(); ++i) {
            addSegments(lines[i], i + 1 < lines.size() ? static_cast<std::size_t>(m_points[cuts[i + 1]].row) : rows,
                        segments);
        }
        if (m_otherPace > 0) {
            notes.push_back(fmt::format("{} rows are stamped at another pace than the rest, and were placed as stamped",
                                        m_otherPace));
        }
        return segments;
    }

private:
    [[nodiscard]] double offset(const Point& point) const { return point.time - point.row * m_period; }
    [[nodiscard]] double jumpAt(std::size_t i) const { return offset(m_points[i]) - offset(m_points[i - 1]); }

    /// Whether all stamps for a while after point `i` lie beyond all those for a while before it.
    [[nodiscard]] bool lasts(std::size_t i, double direction) const {
        constexpr std::size_t mostLooked = 4096;
        const double rows = (m_isExact ? 30.0 : 5.0) / m_period;
        double before = direction * offset(m_points[i - 1]);
        double after = direction * offset(m_points[i]);
        for (std::size_t k = 1; k < mostLooked && after - before > m_leastGap; ++k) {
            const Point& earlier = m_points[i - std::min(i, k + 1)];
            const Point& later = m_points[std::min(i + k, m_points.size() - 1)];
            before = std::max(before, direction * offset(earlier));
            after = std::min(after, direction * offset(later));
            if (later.row - earlier.row > 2.0 * rows || (k > i && i + k > m_points.size())) {
                break;
            }
        }
        return after - before > m_leastGap;
    }

    /// One of several long steps in a row, all alike: the stamps run at another pace.
    [[nodiscard]] bool isPaced(std::size_t i) const {
        std::size_t alike = 0;
        for (std::size_t k = std::max<std::size_t>(i, 4) - 3; k < std::min(i + 4, m_points.size()); ++k) {
            alike += std::abs(jumpAt(k) / jumpAt(i) - 1.0) < 0.05 ? 1 : 0;
        }
        return alike > 3;
    }

    /// Returns where each stretch starts, and the end. Takes the jumps out where a clock was set back.
    std::vector<std::size_t> findGaps(std::vector<std::string>& notes) {
        std::size_t backward = 0;
        std::vector<std::pair<std::size_t, double>> resets;
        for (std::size_t i = 1; i < m_points.size(); ++i) {
            if (m_points[i].time < m_points[i - 1].time) {
                ++backward;
                if (lasts(i, -1.0)) {
                    resets.emplace_back(i, -jumpAt(i));
                }
            }
        }
        double shift = 0.0;
        for (std::size_t i = 0, next = 0; i < m_points.size() && !resets.empty(); ++i) {
            shift += next < resets.size() && resets[next].first == i ? resets[next++].second : 0.0;
            m_points[i].time += shift;
        }
        if (backward > 0) {
            notes.push_back(fmt::format(
                "the time goes back at {} rows; they were kept in the file's order, at the usual rate", backward));
        }
        m_isOrderly = m_isExact && backward == resets.size();
        std::vector<std::size_t> cuts{0};
        for (std::size_t i = 1; i < m_points.size(); ++i) {
            if (jumpAt(i) > m_leastGap && !isPaced(i) && (m_isOrderly || lasts(i, 1.0))) {
                cuts.push_back(i);
            }
        }
        cuts.push_back(m_points.size());
        return cuts;
    }

    /// Splits where exact stamps leave the straight line, so that two streams stay aligned when a clock wanders.
    void addCorners(Points points, int depth, std::vector<Point>& line) const {
        constexpr double tolerance = 0.1;
        const double period = periodBetween(points.front(), points.back());
        const auto distance = [&](const Point& point) {
            return std::abs(point.time - points.front().time - (point.row - points.front().row) * period);
        };
        if (depth > 0 && std::ranges::any_of(points, [&](const Point& point) { return distance(point) > tolerance; })) {
            const auto furthest = std::ranges::max_element(points, {}, distance);
            addCorners({points.begin(), furthest + 1}, depth - 1, line);
            addCorners({furthest, points.end()}, depth - 1, line);
        } else {
            line.push_back(points.back());
        }
    }

    [[nodiscard]] std::vector<Point> lineThrough(Points points) const {
        std::vector<Point> line{points.front()};
        if (points.size() > 1 && m_isOrderly) {
            addCorners(points, 20, line);
        } else if (points.size() > 1) {
            const auto typical = [this](Points part) {
                const double row = part[part.size() / 2].row;
                const auto offsetOf = [this](const Point& point, const Point&) { return offset(point); };
                return Point{row, row * m_period + valueAtShare(sampleOfPairs(part, 0, offsetOf), 0.5)};
            };
            // Each end must span many bursts, or it tells only where in a burst it lies.
            const double length = std::max(points.back().time - points.front().time, 1e-3);
            const double share = m_isExact ? 1.0 / 3.0 : std::clamp(10.0 / length, 0.02, 1.0 / 3.0);
            const std::size_t part =
                std::max<std::size_t>(1, static_cast<std::size_t>(share * static_cast<double>(points.size())));
            line = {typical(points.first(part)), typical(points.last(part))};
        }
        return line;
    }

    /// A whole rate, if the stamps' rounding explains the difference.
    [[nodiscard]] double roundedPeriod(const Point& first, const Point& last) const {
        const double period = periodBetween(first, last);
        const double whole = 1.0 / std::round(1.0 / period);
        const double slack = std::max(m_jitter < 0.02 * m_period ? 2.0 * m_jitter : 1e-3, 1e-3 * period);
        return std::abs(whole - period) * (last.row - first.row) < slack ? whole : period;
    }

    void addSegments(const std::vector<Point>& line, std::size_t lastRow, std::vector<RowSegment>& segments) {
        constexpr double longEnoughForOwnRate = 10.0;
        for (std::size_t i = 0; i == 0 || i + 1 < line.size(); ++i) {
            const bool isLastPiece = i + 2 >= line.size();
            const bool hasOwnRate = line.size() > 2 || line.back().time - line.front().time > longEnoughForOwnRate;
            const double period = hasOwnRate ? roundedPeriod(line[i], line[i + 1]) : m_meanPeriod;
            RowSegment segment{segments.empty() ? 0 : segments.back().last,
                               isLastPiece ? lastRow : static_cast<std::size_t>(line[i + 1].row),
                               {},
                               Hertz(1.0 / period)};
            segment.rate = std::abs(std::remainder(segment.rate.count(), 1.0)) < 1e-9
                               ? Hertz(std::round(segment.rate.count()))
                               : segment.rate;
            segment.start = Seconds(line[i].time - (line[i].row - static_cast<double>(segment.first)) * period);
            if (!segments.empty()) {
                segment.start =
                    std::max(segment.start,
                             segments.back().start + static_cast<double>(segments.back().last - segments.back().first) /
                                                         segments.back().rate);
            }
            m_otherPace += std::abs(period / m_period - 1.0) > 0.1 ? segment.last - segment.first : 0;
            segments.push_back(segment);
        }
    }

    std::vector<Point> m_points;
    double m_period;
    double m_meanPeriod = 0.0;
    double m_jitter = 0.0;
    double m_leastGap = 0.0;
    bool m_isExact = false; // a sensor's stamps, and not times of arrival
    bool m_isOrderly = false;
    std::size_t m_otherPace = 0;
};

Signal cutIntoSegments(SampleBlock rows, std::span<const RowSegment> segments) {
    Signal signal;
    for (const RowSegment& segment : segments) {
        SampleBlock block = segments.size() == 1 ? std::exchange(rows, {}) : rows.slice(segment.first, segment.last);
        block.start = segment.start;
        block.rate = segment.rate;
        std::ranges::move(splitAtMissing(std::move(block)), std::back_inserter(signal));
    }
    return signal;
}

bool isSparse(const SampleBlock& rows) {
    std::size_t filled = 0;
    std::size_t followed = 0;
    for (std::size_t i = 0; i + rows.channels() < rows.values.size(); i += rows.channels()) {
        filled += std::isnan(rows.values[i]) ? 0 : 1;
        followed += std::isnan(rows.values[i] + rows.values[i + rows.channels()]) ? 0 : 1;
    }
    return filled > 10 && followed < filled / 2;
}

} // namespace

bool stampPacketsAtFirstSample(std::span<double> seconds, double origin, std::vector<std::string>& notes) {
    const double usual = usualStep(seconds).value_or(NAN);
    const auto goesOn = [&](std::size_t row) {
        return row + 1 < seconds.size() && std::abs(seconds[row + 1] - seconds[row]) < 0.3 * usual;
    };
    std::vector<Point> ends;
    bool hasBursts = false;
    for (std::size_t row = 0; row < seconds.size() && 4 * ends.size() < 3 * row + 400; ++row) {
        hasBursts = hasBursts || (goesOn(row) && seconds[row + 1] != seconds[row]);
        ends.insert(ends.end(), goesOn(row) ? 0 : 1, {static_cast<double>(row), seconds[row]});
    }
    if (ends.size() < 3 || 2 * ends.size() > seconds.size() ||
        ends.back().row + 1.0 < static_cast<double>(seconds.size())) {
        return false;
    }
    const double tick =
        valueAtShare(sampleOfPairs(ends, 1, [](const Point& a, const Point& b) { return b.time - a.time; }), 0.5);
    const bool isRound = std::abs(std::remainder(std::log10(tick), 1.0)) < 1e-3 || std::abs(tick - 60.0) < 1e-3;
    if (!hasBursts && isRound &&
        std::abs(std::remainder(origin + ends[0].time,
                                tick < 2.0 ? std::pow(10.0, std::round(std::log10(tick))) : 10.0)) < 1e-3 * tick) {
        // A recording seldom starts just as its clock ticks, but it always starts with a whole packet.
        if (tick > 0.05 && tick < 2.0 && ends[0].row + 1.0 == ends[1].row - ends[0].row) {
            notes.push_back(fmt::format("rows share times that step by {:g} s, which were taken for a slow clock's; if "
                                        "they are packets' stamps, the samples are placed that much too late",
                                        tick));
        }
        return false;
    }
    const double period = usualPeriod(Points(ends).first(ends.size() - 1)).value_or(usual);
    std::ranges::fill(seconds, NAN);
    for (double first = 0.0, length = 0.0; const Point& end : ends) {
        length =
            std::max(end.row - first, &end == &ends.back() && !hasBursts ? length : 0.0); // the file may end inside one
        seconds[static_cast<std::size_t>(std::exchange(first, end.row + 1.0))] = end.time - length * period;
    }
    return hasBursts;
}

std::optional<double> usualStep(std::span<const double> stamps) {
    return usualPeriod(pointsOf(stamps.first(std::min<std::size_t>(stamps.size(), 200'000))));
}

std::vector<RowSegment> segmentsOfStamps(std::span<const double> seconds, std::vector<std::string>& notes) {
    return axisOfStamps(seconds, true, notes).segments;
}

StampedAxis axisOfStamps(std::span<const double> seconds, bool isUnrounded, std::vector<std::string>& notes) {
    std::vector<Point> points = pointsOf(seconds);
    const std::optional<double> period = usualPeriod(points);
    if (!period) {
        throw Error("the times do not advance from row to row");
    }
    const std::optional<double> coarse = isUnrounded ? std::nullopt : periodOfCoarseClock(points, *period);
    if (coarse) {
        notes.push_back(
            fmt::format("the times are too coarse to show a single lost sample; their mean rate of {:.6g} Hz is used",
                        1.0 / *coarse));
    }
    AxisBuilder builder(std::move(points), coarse.value_or(*period), coarse ? *period : 0.0);
    return {builder.build(seconds.size(), notes), builder.isExact()};
}

Signal signalOnSegments(SampleBlock rows, std::span<const RowSegment> segments) {
    if (!isSparse(rows)) {
        return cutIntoSegments(std::move(rows), segments);
    }
    std::vector<double> times;
    for (const RowSegment& segment : segments) {
        for (std::size_t row = segment.first; row < segment.last; ++row) {
            times.push_back((segment.start + static_cast<double>(row - segment.first) / segment.rate).count());
        }
    }
    std::vector<std::string> ignored;
    return signalOfFilledRows(std::move(rows), times, true, ignored);
}

Signal signalOfFilledRows(SampleBlock rows, std::span<const double> seconds, bool areUnrounded,
                          std::vector<std::string>& notes) {
    const std::vector<float> all = std::exchange(rows.values, {});
    std::vector<double> times;
    for (std::size_t row = 0; row < seconds.size(); ++row) {
        if (const auto sample = std::span(all).subspan(row * rows.channels(), rows.channels());
            !std::isnan(sample[0])) {
            times.push_back(seconds[row]);
            rows.values.insert(rows.values.end(), sample.begin(), sample.end());
        }
    }
    if (!usualStep(times)) {
        notes.push_back(
            fmt::format("the {} was left out, as its rows have no usable times", nameInText(rows.stream, rows.place)));
        return {};
    }
    return cutIntoSegments(std::move(rows), axisOfStamps(times, areUnrounded, notes).segments);
}

} // namespace ecgait
