#include "core/motion/heart/variability.h"

#include "core/signal/filters/quadratic_spline.h"
#include "core/signal/spectrum.h"
#include "core/signal/statistics.h"

#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>

namespace ecgait {
namespace {

using Intervals = std::span<const TimeSpan>;

double millisecondsOf(TimeSpan interval) { return 1000.0 * interval.length().count(); }

std::vector<Intervals> splitAtHoles(Intervals intervals, Seconds bridged) {
    std::vector<Intervals> runs;
    for (std::size_t first = 0, i = 1; i <= intervals.size(); ++i) {
        if (i == intervals.size() || intervals[i].start - intervals[i - 1].end > bridged) {
            runs.push_back(intervals.subspan(first, i - first));
            first = i;
        }
    }
    return runs;
}

/// By the trapezoid rule, over the bins from `low` up to, but without, `high`.
double areaBetween(std::span<const double> density, double binHz, double low, double high) {
    const auto first = static_cast<std::size_t>(std::ceil(low / binHz));
    const auto last = static_cast<std::size_t>(std::ceil(high / binHz));
    const std::span<const double> bins = density.subspan(first, last - first);
    return binHz * (std::reduce(bins.begin(), bins.end()) - (bins.front() + bins.back()) / 2.0);
}

/// Hann windows of half the stretch that overlap by half. They are cut on a grid of 100 Hz, as NeuroKit2 cuts them, so
/// that both have the same bins; a coarser one then serves to sample them.
BandPowers welchOf(Intervals intervals) {
    constexpr double gridHz = 100.0;
    std::vector<double> times(intervals.size());
    std::vector<double> values(intervals.size());
    std::ranges::transform(intervals, times.begin(),
                           [&](TimeSpan each) { return (each.end - intervals[0].end).count(); });
    std::ranges::transform(intervals, values.begin(), millisecondsOf);
    const auto grid = static_cast<std::size_t>(std::ceil(times.back() * gridHz)) + 1;
    const std::size_t window = grid / 2;
    const double seconds = static_cast<double>(window) / gridHz;
    const std::size_t count = std::bit_ceil(static_cast<std::size_t>(4.0 * seconds));
    const double step = seconds / static_cast<double>(count);
    const QuadraticSpline spline(times, std::move(values));
    double level = 0.0;
    for (std::size_t i = 0; i < 2 * count; ++i) {
        level += spline(static_cast<double>(i) * step) / static_cast<double>(2 * count);
    }
    RealFft transform(2 * count);
    std::vector<double> density(count + 1);
    double windows = 0.0;
    for (std::size_t first = 0; first + window <= grid; first += window - window / 2) {
        std::vector<float> tapered(count);
        for (std::size_t i = 0; i < count; ++i) {
            const double time = static_cast<double>(i) * step;
            const double taper = std::pow(std::sin(std::numbers::pi * time / seconds), 2);
            tapered[i] = static_cast<float>(taper * (spline(static_cast<double>(first) / gridHz + time) - level));
        }
        std::ranges::transform(transform(tapered), density, density.begin(),
                               [](std::complex<float> bin, double sum) { return sum + std::norm(bin); });
        windows += 1.0;
    }
    const double scale = 2.0 * step / (0.375 * static_cast<double>(count) * windows);
    return {scale * areaBetween(density, 0.5 / seconds, 0.04, 0.15),
            scale * areaBetween(density, 0.5 / seconds, 0.15, 0.4), intervals.back().end - intervals.front().start};
}

/// The mean square of the summed intervals about their straight line.
double fluctuationIn(Intervals box) {
    LineFit fit;
    for (double place = 0.0; const TimeSpan interval : box) {
        fit.add(place++, millisecondsOf({box.front().start, interval.end}));
    }
    return fit.residualSquares() / static_cast<double>(box.size());
}

} // namespace

TimeDomain timeDomainOf(Intervals intervals) {
    Moments all;
    Moments differences;
    Moments sums;
    double squares = 0.0;
    double large = 0.0;
    TimeDomain found;
    for (std::size_t i = 0; i < intervals.size(); ++i) {
        const double own = millisecondsOf(intervals[i]);
        all.add(own);
        if (i > 0 && intervals[i - 1].end == intervals[i].start) {
            const double difference = own - millisecondsOf(intervals[i - 1]);
            differences.add(difference);
            sums.add(2.0 * own - difference);
            squares += difference * difference;
            large += std::abs(difference) > 50.0 ? 1.0 : 0.0;
            found.successive += intervals[i].length();
        }
    }
    found.sdnn = all.deviation();
    found.rmssd = std::sqrt(squares / std::max(differences.count(), 1.0));
    found.pnn50Percent = 100.0 * large / (differences.count() + 1.0);
    found.sd1 = differences.deviation() / std::numbers::sqrt2;
    found.sd2 = sums.deviation() / std::numbers::sqrt2;
    return found;
}

BandPowers bandPowersOf(Intervals intervals, Seconds shortest) {
    constexpr Seconds bridged{4.0};
    BandPowers mean;
    for (const Intervals run : splitAtHoles(intervals, bridged)) {
        if (run.back().end - run.front().start >= shortest && run.size() > 3) {
            const BandPowers own = welchOf(run);
            mean.length += own.length;
            mean.low = std::lerp(mean.low, own.low, own.length / mean.length);
            mean.high = std::lerp(mean.high, own.high, own.length / mean.length);
        }
    }
    return mean;
}

std::optional<double> dfaAlpha1Of(Intervals intervals) {
    constexpr double fewestBoxes = 10.0;
    const std::vector<Intervals> runs = splitAtHoles(intervals, Seconds{});
    LineFit fit;
    for (std::size_t size = 4; size <= 11; ++size) {
        Moments squares;
        for (const Intervals run : runs) {
            for (std::size_t first = 0; first + size < run.size(); first += size / 2) {
                squares.add(fluctuationIn(run.subspan(first, size)));
            }
        }
        if (squares.count() < fewestBoxes || squares.mean() <= 0.0) {
            return std::nullopt;
        }
        fit.add(std::log(static_cast<double>(size)), 0.5 * std::log(squares.mean()));
    }
    return fit.slope();
}

} // namespace ecgait
