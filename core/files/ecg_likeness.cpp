#include "core/files/ecg_likeness.h"

#include "core/signal/statistics.h"

#include <algorithm>
#include <numeric>

namespace ecgait {
namespace {

constexpr double leastSpikiness = 10.0; // noise reaches 6, and the worst of a hundred recordings from belts 26
constexpr double clearSpikiness = 20.0;
constexpr double leastNarrowness = 0.25; // breathing reaches 0.17, and the worst of 205 real ECGs 0.38

/// Each value less the one `lag` before it.
std::vector<double> differencesOver(const std::vector<double>& values, std::size_t lag) {
    std::vector<double> differences(values.size() - lag);
    for (std::size_t i = 0; i < differences.size(); ++i) {
        differences[i] = values[i + lag] - values[i];
    }
    return differences;
}

std::vector<double> sumsOver(std::vector<double> values, std::size_t width) {
    std::partial_sum(values.begin(), values.end(), values.begin());
    return differencesOver(values, width);
}

/// The power of the slopes that a QRS complex has. Sums over 20 and 17 ms take the mains out.
std::vector<double> steepnessOf(const SampleBlock& excerpt) {
    const auto samples = [&](double seconds) {
        return std::max<std::size_t>(1, samplesIn(Seconds(seconds), excerpt.rate));
    };
    std::vector<double> slopes = differencesOver({excerpt.values.begin(), excerpt.values.end()}, samples(0.01));
    slopes =
        differencesOver(sumsOver(sumsOver(std::move(slopes), samples(1.0 / 50.0)), samples(1.0 / 60.0)), samples(0.01));
    std::ranges::transform(slopes, slopes.begin(), [](double slope) { return slope * slope; });
    return sumsOver(std::move(slopes), samples(0.05));
}

double spikinessOf(const std::vector<double>& steepness, Hertz rate) {
    const std::size_t width = samplesIn(Seconds(3.0), rate);
    std::vector<double> ratios;
    for (std::size_t first = 0; first + width <= steepness.size(); first += width) {
        const std::span part = std::span(steepness).subspan(first, width);
        const double high = valueAtShare({part.begin(), part.end()}, 0.98);
        ratios.push_back(high > 0.0 ? high / std::max(valueAtShare({part.begin(), part.end()}, 0.4), 1e-6 * high)
                                    : 0.0);
    }
    return valueAtShare(ratios, 0.5);
}

/// A QRS complex rises and falls within 120 ms. This is how much of the second's range around it such a peak takes.
double narrownessOf(const SampleBlock& excerpt) {
    const std::vector<double> values = sumsOver({excerpt.values.begin(), excerpt.values.end()},
                                                std::max<std::size_t>(1, samplesIn(Seconds(0.02), excerpt.rate)));
    const std::size_t reach = samplesIn(Seconds(0.06), excerpt.rate);
    const std::size_t half = samplesIn(Seconds(0.5), excerpt.rate);
    const auto heightAt = [&](std::size_t i) {
        return std::abs(values[i] - (values[i - reach] + values[i + reach]) / 2.0);
    };
    std::vector<double> shares;
    for (std::size_t first = half; first + 7 * half <= values.size(); first += 6 * half) {
        std::size_t peak = first;
        for (std::size_t i = first; i < first + 6 * half; ++i) {
            peak = heightAt(i) > heightAt(peak) ? i : peak;
        }
        const auto [low, high] = std::ranges::minmax(std::span(values).subspan(peak - half, 2 * half));
        shares.push_back(high > low ? heightAt(peak) / (high - low) : 0.0);
    }
    return valueAtShare(shares, 0.5);
}

/// A heart rate, a status or a mark for each beat holds its value for most of the time.
bool isStepwise(const SampleBlock& excerpt) {
    constexpr double fewestChangesPerSecond = 7.0;
    double changes = 0.0;
    for (std::size_t i = 1; i < excerpt.values.size(); ++i) {
        changes += excerpt.values[i] != excerpt.values[i - 1] ? 1.0 : 0.0;
    }
    return changes < fewestChangesPerSecond * excerpt.span().length().count();
}

/// From the pauses between spikes. At a wrong rate a beat may show as several, so only the long pauses count.
std::optional<double> paceOf(const std::vector<double>& steepness, Hertz rate) {
    const double threshold = 0.25 * valueAtShare(steepness, 0.99);
    std::vector<double> starts;
    std::vector<double> pauses;
    for (std::size_t i = 1, lastHigh = 0; i < steepness.size(); ++i) {
        if (steepness[i] > threshold && steepness[i - 1] <= threshold) {
            starts.push_back(static_cast<double>(i));
            pauses.push_back(static_cast<double>(i - lastHigh));
        }
        lastHigh = steepness[i] > threshold ? i : lastHigh;
    }
    const double longPause = pauses.empty() ? 0.0 : 0.4 * valueAtShare(pauses, 0.9);
    std::vector<double> intervals;
    std::optional<double> last;
    for (std::size_t i = 0; i < starts.size(); ++i) {
        if (pauses[i] > longPause) {
            intervals.insert(intervals.end(), last ? 1 : 0, starts[i] - last.value_or(0.0));
            last = starts[i];
        }
    }
    if (intervals.size() < 5) {
        return std::nullopt;
    }
    const double usual = valueAtShare(intervals, 0.5);
    const auto even =
        std::ranges::count_if(intervals, [usual](double interval) { return std::abs(interval / usual - 1.0) < 0.15; });
    const bool isEven = static_cast<double>(even) * usual > 0.7 * static_cast<double>(steepness.size());
    return isEven ? std::optional(60.0 * rate.count() / usual) : std::nullopt;
}

} // namespace

bool EcgLikeness::hasBeats() const {
    return spikiness > leastSpikiness || (perMinute && spikiness > 0.6 * leastSpikiness);
}

bool EcgLikeness::isClearHeart() const {
    return spikiness > clearSpikiness && perMinute && !isTooFast() && !isTooSlow();
}

bool EcgLikeness::isTooFast() const { return perMinute > 240.0; }

bool EcgLikeness::isTooSlow() const { return perMinute && *perMinute < 28.0; }

std::optional<EcgLikeness> ecgLikenessOf(const Signal& signal) {
    constexpr Seconds shortest{5.0};
    constexpr Seconds longest{30.0};
    constexpr double mostExcerpts = 8.0;
    std::optional<EcgLikeness> best;
    // A belt may be put on late or taken off early, so the best of several places counts.
    const double stride = static_cast<double>(sampleCount(signal)) / mostExcerpts;
    double due = 0.0;
    for (const SampleBlock& segment : signal) {
        while (due < static_cast<double>(segment.size()) && segment.rate >= Hertz(20.0)) {
            const auto first = static_cast<std::size_t>(std::max(due, 0.0));
            const SampleBlock excerpt =
                segment.slice(first, std::min(segment.size(), first + samplesIn(longest, segment.rate)));
            if (excerpt.span().length() < shortest) {
                break;
            }
            due = static_cast<double>(first) + std::max(stride, static_cast<double>(excerpt.size()));
            const std::vector<double> steepness = steepnessOf(excerpt);
            const bool hasPeaks = !isStepwise(excerpt) && narrownessOf(excerpt) > leastNarrowness;
            const EcgLikeness found{hasPeaks ? spikinessOf(steepness, excerpt.rate) : 0.0,
                                    paceOf(steepness, excerpt.rate)};
            const auto merit = [](const EcgLikeness& each) { return std::pair(each.isClearHeart(), each.spikiness); };
            best = best && merit(*best) >= merit(found) ? best : found;
        }
        due -= static_cast<double>(segment.size());
    }
    return best;
}

} // namespace ecgait
