#include "core/motion/clean_ecg.h"

#include "core/signal/error.h"
#include "core/signal/filters/biquad.h"
#include "core/signal/filters/wavelet.h"
#include "core/signal/statistics.h"
#include "core/signal/stored/sample_reader.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

constexpr Hertz mainsWidth{2.0};
/// Below this, the details hold the P and T waves and little noise.
constexpr Hertz lowestDenoised{10.0};
/// A soft threshold shrinks the signal too, so it is gentler where the QRS complex has its power.
constexpr Hertz qrsTop{30.0};
constexpr double deviationsWithinQrs = 1.0;
constexpr double deviationsAboveQrs = 2.0;

// In cells: the samples under one coefficient of the deepest level, about a second.
constexpr std::ptrdiff_t cellsPerTile = 64;
constexpr std::ptrdiff_t waveletReach = 8;

std::vector<Biquad> filtersFor(const CleanSettings& settings, Hertz rate) {
    const auto checked = [rate](Hertz frequency, std::string_view name) {
        if (frequency / rate > 0.49) {
            throw Error(fmt::format("a {} filter at {:g} Hz needs a sample rate above twice that; the ECG has {:g} Hz",
                                    name, frequency.count(), rate.count()));
        }
        return frequency;
    };
    std::vector<Biquad> filters;
    if (settings.highPass) {
        filters.push_back(Biquad::highPass(checked(*settings.highPass, "high-pass"), rate));
    }
    if (settings.lowPass) {
        filters.push_back(Biquad::lowPass(checked(*settings.lowPass, "low-pass"), rate));
    }
    if (settings.mains) {
        filters.push_back(Biquad::notch(checked(*settings.mains, "mains"), mainsWidth, rate));
    }
    return filters;
}

std::vector<double> shrunk(std::span<const double> signal, Hertz rate, const CleanSettings& settings) {
    WaveletTransform transform(signal, baselineLevels(rate));
    if (settings.removeBaseline) {
        std::ranges::fill(transform.approximation, 0.0);
    }
    if (settings.denoise) {
        const double noise = transform.noiseLevel();
        for (int level = 0; std::ldexp(rate.count(), -level - 2) >= lowestDenoised.count(); ++level) {
            const bool isAboveQrs = std::ldexp(rate.count(), -level - 2) >= qrsTop.count();
            transform.softThreshold(static_cast<std::size_t>(level),
                                    noise * (isAboveQrs ? deviationsAboveQrs : deviationsWithinQrs));
        }
    }
    return transform.rebuilt();
}

/// Cuts a segment into tiles whose places follow from the recording's time alone. The transform changes with a shift,
/// so any other cut would make the trace shimmer as it is panned or scrolls.
class Tiles {
public:
    Tiles(const SampleBlock& segment, const CleanSettings& settings)
        : m_segment(&segment), m_settings(settings), m_filters(filtersFor(settings, segment.rate)),
          m_cell(std::ptrdiff_t{1} << baselineLevels(segment.rate)),
          m_lead(static_cast<std::ptrdiff_t>(samplesIn(segment.start, segment.rate)) % (cellsPerTile * m_cell)) {}

    /// From sample `first` to `last` or to the end of its tile.
    [[nodiscard]] SampleBlock cleanFrom(std::size_t first, std::size_t last) const {
        const std::ptrdiff_t tile = cellsPerTile * m_cell;
        const std::ptrdiff_t start = (static_cast<std::ptrdiff_t>(first) + m_lead) / tile * tile - m_lead;
        const std::ptrdiff_t end = std::min(start + tile, samples());
        const std::ptrdiff_t from = std::max(start, -(m_lead % m_cell)) - margin();
        std::vector<double> signal(static_cast<std::size_t>(end + margin() - from));
        // Beyond its ends the segment is mirrored but its drift goes on: a kink there would bend the outermost beats.
        const double slopeBefore = slopeOfCell(0);
        const double slopeAfter = slopeOfCell(samples() - m_cell);
        SampleReader values(*m_segment);
        for (std::size_t i = 0; i < signal.size(); ++i) {
            const std::ptrdiff_t index = from + static_cast<std::ptrdiff_t>(i);
            const std::size_t source = mirrored(index, m_segment->size());
            const auto distance = static_cast<double>(index - static_cast<std::ptrdiff_t>(source));
            signal[i] = values[source] + distance * (index < 0 ? slopeBefore : slopeAfter);
        }
        // The wavelets come first, as a low-pass would hide from them how much noise there is.
        signal = shrunk(signal, m_segment->rate, m_settings);
        for (const Biquad& filter : m_filters) {
            filter.apply(signal);
        }
        SampleBlock piece = m_segment->slice(first, std::min(last, static_cast<std::size_t>(end)));
        std::transform(signal.begin() + (static_cast<std::ptrdiff_t>(first) - from),
                       signal.begin() + (static_cast<std::ptrdiff_t>(first + piece.size()) - from),
                       piece.values.begin(), [](double value) { return static_cast<float>(value); });
        return piece;
    }

private:
    [[nodiscard]] std::ptrdiff_t samples() const { return static_cast<std::ptrdiff_t>(m_segment->size()); }

    /// Per sample. Medians look past the beats.
    [[nodiscard]] double slopeOfCell(std::ptrdiff_t first) const {
        if (samples() < m_cell) {
            return 0.0;
        }
        const std::ptrdiff_t half = m_cell / 2;
        const SampleBlock cell =
            m_segment->slice(static_cast<std::size_t>(first), static_cast<std::size_t>(first + m_cell));
        const auto middle = cell.values.begin() + half;
        const float rise = median(std::vector(middle, middle + half)) - median(std::vector(middle - half, middle));
        return rise / static_cast<double>(half);
    }

    [[nodiscard]] std::ptrdiff_t margin() const {
        const double settling = m_settings.highPass ? 3.0 * m_settings.highPass->period().count() : 2.0;
        return (waveletReach + std::lround(settling)) * m_cell;
    }

    const SampleBlock* m_segment;
    CleanSettings m_settings;
    std::vector<Biquad> m_filters;
    std::ptrdiff_t m_cell;
    std::ptrdiff_t m_lead; // samples from the start of a tile to that of the segment
};

void extend(Signal& signal, const SampleBlock& piece) {
    if (signal.empty() || signal.back().rate != piece.rate || !piece.follows(signal.back().end())) {
        signal.push_back(piece);
    } else {
        signal.back().values.insert(signal.back().values.end(), piece.values.begin(), piece.values.end());
    }
}

} // namespace

std::size_t baselineLevels(Hertz rate) {
    return static_cast<std::size_t>(std::max(1L, std::lround(std::log2(rate.count()))));
}

void cleanEcg(const Signal& ecg, TimeSpan span, const CleanSettings& settings,
              const std::function<void(const SampleBlock&, const SampleBlock&)>& use, const std::stop_token& stop) {
    for (const SampleBlock& segment : ecg) {
        const Tiles tiles(segment, settings);
        for (std::size_t first = segment.indexAt(span.start), last = segment.indexAt(span.end); first < last;) {
            throwIfStopped(stop);
            const SampleBlock clean = tiles.cleanFrom(first, last);
            use(segment.slice(first, first + clean.size()), clean);
            first += clean.size();
        }
    }
}

CleanedEcg cleaned(const Signal& ecg, TimeSpan span, const CleanSettings& settings, const std::stop_token& stop) {
    CleanedEcg result;
    const auto keep = [&result](SampleBlock raw, const SampleBlock& clean) {
        extend(result.clean, clean);
        std::ranges::transform(raw.values, clean.values, raw.values.begin(), std::minus());
        extend(result.removed, raw);
    };
    cleanEcg(ecg, span, settings, keep, stop);
    return result;
}

} // namespace ecgait
