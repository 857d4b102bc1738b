#include "core/counting/tracker/frame_spectra.h"

#include <numeric>

namespace ecgait {
namespace {

constexpr float levelKept = 0.85F; // a clipped ECG has its gait in the level, and hardly in the slope
constexpr float framesRemembered = 14.0F;

/// A slope summed up again, with a leak.
std::vector<float> levelOf(std::span<const float> slope, float kept) {
    std::vector<float> level(slope.size());
    float sum = 0.0F;
    std::ranges::transform(slope, level.begin(), [&](float value) { return sum = kept * sum + value; });
    return level;
}

float logRatio(float value, float reference, float least, float most) {
    return std::log(reference > 0.0F ? std::clamp(value / reference, least, most) : most);
}

Bins sharesOf(const Bins& amplitudes) {
    // Up to 10 Hz, and without breathing.
    constexpr std::size_t first = 8;
    constexpr std::size_t last = 205;
    const float highest = std::max(*std::max_element(amplitudes.begin() + first, amplitudes.begin() + last), 1e-30F);
    Bins shares{};
    std::transform(amplitudes.begin() + first, amplitudes.begin() + last, shares.begin() + first,
                   [highest](float amplitude) { return (amplitude / highest) * (amplitude / highest); });
    const float scale = 16.0F / std::max(std::reduce(shares.begin(), shares.end()), 1.0F);
    for (float& share : shares) {
        share *= scale;
    }
    return shares;
}

Bins sizesOf(const Bins& amplitudes, float qrsHeight) {
    Bins sizes{};
    std::transform(amplitudes.begin(), amplitudes.begin() + 272, sizes.begin(),
                   [&](float amplitude) { return 0.6F * (logRatio(amplitude, qrsHeight, 2e-5F, 0.3F) + 6.3F); });
    return sizes;
}

/// Marks the radio's lines, and returns how clear each source is.
std::array<float, Interference::sourceCount> markRadio(const Interference& radio, const Bins& floors, Bins& marks) {
    std::array<float, Interference::sourceCount> strengths{};
    for (std::size_t source = 0; source < strengths.size(); ++source) {
        for (std::size_t harmonic = 0; harmonic < Interference::harmonicCount; ++harmonic) {
            const auto [frequency, amplitude] = radio.line(source, harmonic);
            const auto place = static_cast<float>(frequency / binWidth);
            const auto nearest = static_cast<std::size_t>(std::lround(place));
            if (nearest + 3 < marks.size()) {
                const float height = prominence(amplitude, floors[nearest]) + 1.3F;
                strengths[source] += 0.15F * (height - 0.9F);
                for (std::size_t bin = nearest - 3; bin <= nearest + 3; ++bin) {
                    const float nearness = 1.0F - std::abs(static_cast<float>(bin) - place) / 3.0F;
                    marks[bin] = std::max(marks[bin], height * nearness);
                }
            }
        }
    }
    return strengths;
}

Bins sidebandsOf(const Bins& lines, float meanBpm) {
    constexpr std::size_t last = 250;
    const float spacing = std::max(meanBpm, 30.0F) / 60.0F / static_cast<float>(binWidth.count());
    std::array<std::uint8_t, last> distances{};
    std::array<float, 64> sums{};
    std::array<float, 64> counts{};
    for (std::size_t bin = 8; bin < last; ++bin) {
        const float harmonic = static_cast<float>(bin) / spacing;
        const auto distance =
            static_cast<std::size_t>(std::floor(std::abs(harmonic - std::floor(harmonic + 0.5F)) * spacing + 0.5F));
        distances[bin] = static_cast<std::uint8_t>(std::min(distance, sums.size() - 1));
        sums[distances[bin]] += std::min(lines[bin], 2.0F);
        counts[distances[bin]] += 1.0F;
    }
    Bins sidebands{};
    for (std::size_t bin = 8; bin < last; ++bin) {
        sidebands[bin] = (sums[distances[bin]] - std::min(lines[bin], 2.0F)) / std::sqrt(counts[distances[bin]]);
    }
    return sidebands;
}

void addHeartViews(const HeartWindow& heart, LineSpectra& spectra, FrameSpectra& frame) {
    Bins& lines = frame[View::Heart] = spectra.magnitudesOf(heart.pulses(HeartWindow::Pulses::All));
    if (heart.ectopicShare > 0.15F && heart.similarity > 0.85F) {
        std::ranges::transform(lines, spectra.magnitudesOf(heart.pulses(HeartWindow::Pulses::Ectopic)), lines.begin(),
                               [](float all, float ectopic) { return std::max(all, ectopic); });
    }
    for (float& line : lines) {
        line = 2.0F * std::clamp(line, 0.0F, 1.0F) - 0.4F;
    }
    Bins& sizes = frame[View::QrsSizes] = spectra.magnitudesOf(heart.pulses(HeartWindow::Pulses::BySize));
    const float usual = std::max(meanSize(sizes), 1e-4F);
    std::ranges::transform(sizes, sizes.begin(), [usual](float size) { return size / usual - 1.0F; });
}

/// Returns the level of the whole ECG.
std::vector<float> addSignalViews(const FrameWindow& window, LineSpectra& spectra, FrameSpectra& frame) {
    const auto shortLines = [&](const std::vector<float>& signal) {
        return spectra.of(window.part(signal, -2, 2)).lines;
    };
    frame[View::CleanShort] = shortLines(window.clean);
    frame[View::Residual] = spectra.of(window.residual).lines;
    frame[View::ResidualShort] = shortLines(window.residual);
    std::vector<float> wholeLevel = levelOf(window.whole, levelKept);
    const LineSpectrum whole = spectra.of(wholeLevel);
    frame[View::Whole] = whole.lines;
    frame[View::WholeShare] = sharesOf(whole.amplitudes);
    frame[View::WholeShort] = shortLines(wholeLevel);
    frame[View::Bursts] = spectra.of(window.bursts).lines;
    std::vector<float> envelope(window.whole.size());
    std::ranges::transform(window.whole, envelope.begin(), [](float slope) { return std::sqrt(std::abs(slope)); });
    frame[View::Envelope] = spectra.of(envelope).lines;
    return wholeLevel;
}

/// The edges of such a signal are all alike, and so pass for QRS complexes. No heart keeps an ECG near both extremes.
bool jumpsBetweenLimits(std::span<const float> slope) {
    const std::vector<float> level = levelOf(slope, 1.0F);
    const auto range = std::ranges::minmax(level);
    const float margin = 0.12F * (range.max - range.min);
    const auto low = std::ranges::count_if(level, [&](float value) { return value < range.min + margin; });
    const auto high = std::ranges::count_if(level, [&](float value) { return value > range.max - margin; });
    return 2 * (low + high) > std::ssize(level) && 10 * std::min(low, high) > std::ssize(level);
}

void markEcho(const HeartWindow& echo, float clarity, LineSpectra& spectra, Bins& marks) {
    const float strength = std::min(clarity / 3.0F, 4.0F);
    std::ranges::transform(marks, spectra.magnitudesOf(echo.pulses(HeartWindow::Pulses::All)), marks.begin(),
                           [strength](float mark, float line) { return std::max(mark, strength * (line - 0.2F)); });
}

} // namespace

FrameWindow FrameAnalyser::windowOf(const GaitSignals& signals, std::int64_t frame) const {
    const std::int64_t centre = centreOf(frame);
    return {signals, m_pulses, std::max<std::int64_t>(centre - reach, 0), centre,
            std::min(centre + reach, signals.residual().last())};
}

FrameSpectra FrameAnalyser::next(const GaitSignals& signals) {
    const std::int64_t frame = m_nextFrame++;
    m_pulses.learn(signals, std::min(centreOf(frame) + reach, signals.residual().last()));
    const FrameWindow window = windowOf(signals, frame);
    const LineSpectrum clean = m_spectra.of(window.clean);
    if (centreOf(frame) > reach) { // from here on, each window starts a second after the last
        m_steadyLines.add(m_spectra.latest(), clean.lines);
    }
    return measure(window, clean, m_memory);
}

FrameSpectra FrameAnalyser::preview(const GaitSignals& signals, std::int64_t frame) {
    Memory memory = m_memory;
    const FrameWindow window = windowOf(signals, frame);
    return measure(window, m_spectra.of(window.clean), memory);
}

FrameSpectra FrameAnalyser::measure(const FrameWindow& window, const LineSpectrum& clean, Memory& memory) {
    const HeartWindow& heart = window.heart;
    FrameSpectra result{.heartBpm = heart.bpm};
    result[View::Clean] = clean.lines;
    result[View::CleanSteady] = m_steadyLines.steadiness();
    result[View::CleanSize] = sizesOf(clean.amplitudes, heart.height);
    result[View::CleanShare] = sharesOf(clean.amplitudes);
    result[View::Sidebands] = sidebandsOf(clean.lines, heart.meanBpm);
    const std::vector<float> wholeLevel = addSignalViews(window, m_spectra, result);
    addHeartViews(heart, m_spectra, result);
    const auto radio = markRadio(m_pulses.radio, clean.floors, result[View::Radio]);
    if (window.echo) {
        markEcho(*window.echo, m_pulses.echo.clarity(), m_spectra, result[View::Radio]);
    }

    const auto againstHeart = [&](float size) { return logRatio(size, heart.height, 1e-4F, 1.0F); };
    const float size = meanSize(window.clean);
    const float typical = typicalSize(window.clean);
    const float logSize = std::log(std::max(typical, 1e-30F));
    const float logBpm = logRatio(heart.bpm, 100.0F, 0.4F, 2.2F);
    const float share = 1.0F / std::min(++memory.frames, framesRemembered);
    memory.logSize += share * (logSize - memory.logSize);
    memory.logBpm += share * (logBpm - memory.logBpm);
    std::ranges::transform(memory.lines, clean.lines, memory.lines.begin(),
                           [share](float old, float line) { return old + share * (line - old); });
    result[View::CleanLong] = memory.lines;
    const auto around = [&](const std::vector<float>& signal, std::int64_t from, std::int64_t to) {
        const auto part = window.part(signal, from, to);
        return part.empty() ? 0.0F : 1.5F * logRatio(meanSize(part), meanSize(signal), 0.1F, 4.0F);
    };
    result.context = {2.0F * logBpm,
                      0.5F * logRatio(heart.irregularity, 0.05F, 0.1F, 20.0F),
                      0.4F * logRatio(1.0F - heart.similarity, 0.05F, 0.04F, 20.0F),
                      2.0F * heart.ectopicShare - 0.5F,
                      0.6F * (againstHeart(typical) + 5.0F),
                      0.6F * (againstHeart(typicalSize(levelOf(window.clean, 0.9F))) + 4.0F),
                      0.6F * (againstHeart(window.burstSize) + 5.5F),
                      logRatio(size, meanSize(window.whole), 0.03F, 2.0F) + 0.7F,
                      4.0F * logRatio(meanSize(window.withoutRadio), size, 0.8F, 2.5F) - 0.3F,
                      4.0F * logRatio(meanSize(window.residual), meanSize(window.withoutRadio), 0.8F, 2.5F),
                      2.0F * logRatio(window.unevenness, 1.4F, 0.5F, 4.0F),
                      3.0F * logRatio(size, 1.3F * typical, 0.7F, 3.0F),
                      radio[0],
                      radio[1],
                      radio[2],
                      around(window.clean, -3, -1),
                      around(window.clean, -1, 1),
                      around(window.clean, 1, 3),
                      around(wholeLevel, -1, 0),
                      around(wholeLevel, 0, 1),
                      std::clamp(1.5F * (logSize - memory.logSize), -3.0F, 3.0F),
                      std::clamp(8.0F * (logBpm - memory.logBpm), -2.0F, 2.0F),
                      2.0F - static_cast<float>(window.samples) / reach,
                      std::exp(-memory.frames / framesRemembered),
                      2.0F * logRatio(m_pulses.echo.clarity(), 3.0F, 0.7F, 5.0F),
                      6.0F * logRatio(window.sizeWithEcho, size, 0.8F, 2.0F)};
    // An arrhythmia is irregular too, but has a quiet line between its beats.
    const bool isNoisy = heart.similarity < 0.6F || (heart.similarity < 0.95F && typical > 0.02F * heart.height);
    // In a long stretch of noise, a few beats keep time by chance.
    const float mostIrregularity = memory.noise > 0.6F ? 0.08F : 0.2F;
    result.beatsAreNoise = (isNoisy && heart.irregularity > mostIrregularity) || jumpsBetweenLimits(window.whole);
    memory.noise += share * ((result.beatsAreNoise ? 1.0F : 0.0F) - memory.noise);
    result.heartIsClear = !result.beatsAreNoise && heart.similarity > 0.8F && typical < 0.03F * heart.height;
    result.isOnlyNoise = heart.similarity < 0.8F && window.burstSize > 2.0F * typical;
    result.artefactSize = meanSize(window.part(window.clean, -1, 1));
    return result;
}

} // namespace ecgait
