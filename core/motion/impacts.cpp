#include "core/motion/impacts.h"

#include "core/signal/error.h"
#include "core/signal/filters/wavelet.h"

#include <algorithm>

namespace ecgait {
namespace {

constexpr std::array publishedThresholds{1.562, 0.105, 0.055, 0.054}; // the finest level first
constexpr double thresholdInDeviations = 1.5;
/// Peaks that are closer have at most one sample between them, which cannot be told from noise or aliasing.
constexpr std::size_t leastSamplesApart = 3;
constexpr float leastRiseInG = 0.02F;
constexpr Seconds usualStepTime{0.55};
/// The noise is estimated afresh for each piece, as it grows with the pace.
constexpr Seconds pieceLength{20.0};
constexpr Seconds pieceMargin{3.0};

/// The time that belongs to a step: half way to its neighbours.
TimeSpan cycleOf(std::span<const Seconds> steps, std::size_t index) {
    const Seconds before = index > 0 ? steps[index] - steps[index - 1] : Seconds::max();
    const Seconds after = index + 1 < steps.size() ? steps[index + 1] - steps[index] : Seconds::max();
    const Seconds fallback = std::min(before, after) <= longestStepTime ? std::min(before, after) : usualStepTime;
    return {steps[index] - (before <= longestStepTime ? before : fallback) / 2.0,
            steps[index] + (after <= longestStepTime ? after : fallback) / 2.0};
}

template <typename Value> bool isPeak(const std::vector<Value>& values, std::size_t index) {
    return index > 0 && index + 1 < values.size() && values[index] > values[index - 1] &&
           values[index] >= values[index + 1];
}

/// A stretch of the magnitude, raw and denoised. Places are sample numbers in it.
class Piece {
public:
    Piece(const SampleBlock& block, ImpactThresholds thresholds)
        : m_raw(block.stream == Stream::Acceleration ? magnitudeOf(block) : block) {
        WaveletTransform transform(std::vector<double>(m_raw.values.begin(), m_raw.values.end()),
                                   publishedThresholds.size());
        const double estimated = thresholdInDeviations * transform.noiseLevel();
        for (std::size_t level = 0; level < publishedThresholds.size(); ++level) {
            transform.softThreshold(level, thresholds == ImpactThresholds::Published ? publishedThresholds.at(level)
                                                                                     : estimated);
        }
        m_denoised = transform.rebuilt();
    }

    [[nodiscard]] std::optional<Impact> impactOf(std::span<const Seconds> steps, std::size_t index) const {
        const TimeSpan cycle = cycleOf(steps, index);
        const std::optional<std::size_t> main = mainPeakIn(cycle);
        if (!main) {
            return std::nullopt;
        }
        const bool goesOn = index + 1 < steps.size() && steps[index + 1] - steps[index] <= longestStepTime;
        const std::optional<std::size_t> next = goesOn ? mainPeakIn(cycleOf(steps, index + 1)) : std::nullopt;
        const std::size_t end = next.value_or(m_raw.indexAt(point(*main).time + 0.75 * cycle.length()));

        Impact impact{point(*main), {}, {}};
        std::size_t previous = *main;
        for (std::size_t at = *main + 1; at < end && impact.lesser.size() < Impact::mostLesser; ++at) {
            const std::size_t peak = isPeak(m_denoised, at) ? rawTopNear(at) : 0;
            if (peak >= previous + leastSamplesApart && peak + leastSamplesApart <= end && isPeak(m_raw.values, peak)) {
                const TracePoint trough = lowestBetween(previous, peak);
                const float height = m_raw.values[peak];
                const float floor = std::max(trough.value, lowestBetween(peak, end).value);
                if (height - floor >= leastRiseInG && height < impact.main.value) {
                    impact.troughs.push_back(trough);
                    impact.lesser.push_back(point(peak));
                    previous = peak;
                }
            }
        }
        if (previous + 1 < end) {
            impact.troughs.push_back(lowestBetween(previous, end));
        }
        return impact;
    }

private:
    [[nodiscard]] TracePoint point(std::size_t at) const {
        return {m_raw.timeOf(static_cast<double>(at)), m_raw.values[at]};
    }

    [[nodiscard]] TracePoint lowestBetween(std::size_t first, std::size_t last) const {
        const auto between = std::span(m_raw.values).subspan(first + 1, last - first - 1);
        return point(first + 1 + static_cast<std::size_t>(std::ranges::min_element(between) - between.begin()));
    }

    /// Denoising moves a peak a little, so climb to the raw one.
    [[nodiscard]] std::size_t rawTopNear(std::size_t at) const {
        const std::size_t reach = std::max<std::size_t>(1, samplesIn(Seconds(0.04), m_raw.rate));
        const std::size_t first = at - std::min(at, reach);
        const auto near = std::span(m_raw.values).subspan(first, std::min(at + reach + 1, m_raw.size()) - first);
        const std::size_t top = first + static_cast<std::size_t>(std::ranges::max_element(near) - near.begin());
        return isPeak(m_raw.values, top) ? top : at;
    }

    [[nodiscard]] std::optional<std::size_t> mainPeakIn(TimeSpan cycle) const {
        const std::size_t first = m_raw.indexAt(cycle.start);
        const std::size_t last = m_raw.indexAt(cycle.end);
        std::optional<std::size_t> best;
        for (std::size_t at = first; at < last; ++at) {
            if (isPeak(m_denoised, at)) {
                const std::size_t top = rawTopNear(at);
                if (top >= first && top < last && (!best || m_raw.values[top] > m_raw.values[*best])) {
                    best = top;
                }
            }
        }
        return best;
    }

    SampleBlock m_raw;
    std::vector<double> m_denoised;
};

} // namespace

std::array<std::optional<TracePoint>, 2 * Impact::mostLesser + 1> Impact::afterMain() const {
    std::array<std::optional<TracePoint>, 2 * mostLesser + 1> points;
    for (std::size_t i = 0; i < troughs.size() + lesser.size(); ++i) {
        points.at(i) = i % 2 == 0 ? troughs[i / 2] : lesser[i / 2];
    }
    return points;
}

std::vector<Impact> findImpacts(const Signal& acceleration, std::span<const Seconds> steps, ImpactThresholds thresholds,
                                const std::stop_token& stop) {
    std::vector<Impact> impacts;
    impacts.reserve(steps.size());
    for (const SampleBlock& segment : acceleration) {
        auto index = static_cast<std::size_t>(std::ranges::lower_bound(steps, segment.start) - steps.begin());
        while (index < steps.size() && steps[index] < segment.end()) {
            throwIfStopped(stop);
            const Seconds start = pieceLength * std::floor(steps[index] / pieceLength);
            const SampleBlock block = segment.slice({start - pieceMargin, start + pieceLength + pieceMargin});
            if (block.values.empty()) {
                break;
            }
            const Piece piece(block, thresholds);
            do {
                const std::optional<Impact> impact = piece.impactOf(steps, index);
                if (impact && (impacts.empty() || impact->main.time > impacts.back().main.time)) {
                    impacts.push_back(*impact);
                }
            } while (++index < steps.size() && steps[index] < std::min(start + pieceLength, segment.end()));
        }
    }
    return impacts;
}

std::span<const Impact> impactsWithin(std::span<const Impact> impacts, TimeSpan span) {
    const auto timeOf = [](const Impact& impact) { return impact.main.time; };
    return {std::ranges::lower_bound(impacts, span.start, {}, timeOf),
            std::ranges::lower_bound(impacts, span.end, {}, timeOf)};
}

} // namespace ecgait
