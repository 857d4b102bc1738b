#include "core/counting/tracker/frame_spectra.h"

#include "core/signal/wide_vectors.h"

#include <cstring>
#include <numeric>

namespace ecgait {
namespace {

constexpr float levelKept = 0.85F; // a clipped ECG has its gait in the level, and hardly in the slope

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

Bins heartLinesOf(const HeartWindow& heart, LineSpectra& spectra) {
    Bins lines = spectra.magnitudesOf(heart.pulses(HeartWindow::Pulses::All));
    if (heart.ectopicShare > 0.15F && heart.similarity > 0.85F) {
        std::ranges::transform(lines, spectra.magnitudesOf(heart.pulses(HeartWindow::Pulses::Ectopic)), lines.begin(),
                               [](float all, float ectopic) { return std::max(all, ectopic); });
    }
    for (float& line : lines) {
        line = 2.0F * std::clamp(line, 0.0F, 1.0F) - 0.4F;
    }
    return lines;
}

/// Against the median, as breathing's own line can be many times a gait's.
Bins modulationOf(const std::vector<float>& pulses, LineSpectra& spectra) {
    Bins lines = spectra.magnitudesOf(pulses);
    const float usual = std::max(typicalSize(lines), 1e-6F);
    std::ranges::transform(lines, lines.begin(), [usual](float line) { return prominence(line, usual); });
    return lines;
}

/// These tell a start or a stop to the second, which no spectrum does.
ECGAIT_WIDE_VECTORS void findRepeats(const FrameWindow& window, std::array<PerStride, 4>& repeats) {
    constexpr std::ptrdiff_t compared = 128;
    constexpr std::ptrdiff_t longest = 212;
    static const PerStride strideLags = [] {
        PerStride lags{};
        std::ranges::generate(lags,
                              [i = 0.0]() mutable { return static_cast<float>(2.0 * (gaitRate / strideAt(i++))); });
        return lags;
    }();
    const float limit = 3.0F * meanSize(window.part(window.clean, -3.0, 3.0));
    std::array<float, compared + 2 * longest> near{};
    std::array<float, near.size() + 1> energies{};
    for (std::size_t i = 0; i < near.size(); ++i) {
        const std::ptrdiff_t place = 2 * window.centreIndex - std::ssize(near) / 2 + static_cast<std::ptrdiff_t>(i);
        const bool isThere = place >= 0 && place < std::ssize(window.finelyClean) && limit > 1e-30F;
        near[i] = isThere ? std::clamp(window.finelyClean[static_cast<std::size_t>(place)] / limit, -1.0F, 1.0F) : 0.0F;
        energies[i + 1] = energies[i] + near[i] * near[i];
    }
    std::array<float, 2 * longest + 8> likeness{};
    for (std::size_t first = 0; first + laneCount <= 2 * longest; first += laneCount) {
        Lanes sums{};
        for (std::size_t i = 0; i < compared; ++i) {
            Lanes shifted;
            std::memcpy(&shifted, &near[first + i], sizeof shifted);
            sums += near[longest + i] * shifted;
        }
        std::memcpy(&likeness[first], &sums, sizeof sums);
    }
    for (std::size_t i = 0; i < 2 * longest; ++i) {
        likeness[i] *=
            8.0F / (energies[i + compared] - energies[i] + energies[longest + compared] - energies[longest] + 0.01F);
    }
    for (std::size_t kind = 0; const float factor : {-1.0F, 1.0F, -0.5F, 0.5F}) {
        std::ranges::transform(strideLags, repeats[kind++].begin(), [&](float lag) {
            return likeness[static_cast<std::size_t>(longest + 0.5F + factor * lag)];
        });
    }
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

const FrameSpectra& FrameAnalyser::next(const GaitSignals& signals) {
    const std::int64_t centre = centreOf(m_nextFrame);
    const std::int64_t last = std::min(centre + reach, signals.residual().last());
    m_pulses.learn(signals, last);
    const FrameWindow window(signals, m_pulses, std::max<std::int64_t>(centre - reach, 0), centre, last);
    const LineSpectrum clean = m_spectra->of(window.clean);
    if (centre > reach && last == centre + reach) { // each such window starts a second after the last
        m_steadyLines.add(m_spectra->latest(), clean.lines);
    }
    const std::vector<float> wholeLevel = levelOf(window.whole, levelKept);
    FrameFacts facts{
        window, wholeLevel, m_memory, m_pulses.echo.clarity(), meanSize(window.clean), typicalSize(window.clean)};
    m_memory.add(window.heart, facts.typical);
    addCleanViews(window, clean);
    m_frame[View::WholeShort] = m_spectra->of(window.part(wholeLevel, -2, 2)).lines;
    addLesserViews(window, wholeLevel, m_nextFrame % 2 == 0);
    if (m_nextFrame == 0) {
        addLesserViews(window, wholeLevel, false);
    }
    facts.radio = markRadio(m_pulses.radio, clean.floors, m_frame[View::Radio] = {});
    if (window.echo) {
        markEcho(*window.echo, m_pulses.echo.clarity(), *m_spectra, m_frame[View::Radio]);
    }
    m_frame.context = contextOf(facts);
    judgeBeats(window, facts.typical);
    ++m_nextFrame;
    return m_frame;
}

void FrameAnalyser::addCleanViews(const FrameWindow& window, const LineSpectrum& clean) {
    m_frame[View::Clean] = clean.lines;
    m_frame[View::CleanShort] = m_spectra->of(window.part(window.clean, -2, 2)).lines;
    m_frame[View::CleanSteady] = m_steadyLines.steadiness();
    std::ranges::transform(
        m_frame[View::CleanLong], clean.lines, m_frame[View::CleanLong].begin(),
        [share = m_memory.shareOfOne()](float old, float line) { return old + share * (line - old); });
    if (m_nextFrame % 2 == 0) {
        m_frame[View::CleanSize] = sizesOf(clean.amplitudes, window.heart.height);
        m_frame[View::CleanShare] = sharesOf(clean.amplitudes);
        m_frame[View::Sidebands] = sidebandsOf(clean.lines, window.heart.meanBpm);
    }
    findRepeats(window, m_frame.repeats);
}

/// Ten seconds change little from one second to the next, so these take turns.
void FrameAnalyser::addLesserViews(const FrameWindow& window, std::span<const float> wholeLevel, bool isEvenTurn) {
    if (isEvenTurn) {
        const LineSpectrum whole = m_spectra->of(wholeLevel);
        m_frame[View::Whole] = whole.lines;
        m_frame[View::WholeShare] = sharesOf(whole.amplitudes);
        m_frame[View::Residual] = m_spectra->of(window.residual).lines;
        m_frame[View::Heart] = heartLinesOf(window.heart, *m_spectra);
        return;
    }
    std::vector<float> envelope(window.whole.size());
    std::ranges::transform(window.whole, envelope.begin(), [](float slope) { return std::sqrt(std::abs(slope)); });
    m_frame[View::Envelope] = m_spectra->of(envelope).lines;
    m_frame[View::Bursts] = m_spectra->of(window.cleanBursts(m_pulses)).lines;
    m_frame[View::QrsSizes] = modulationOf(window.heart.pulses(HeartWindow::Pulses::BySize), *m_spectra);
    m_frame[View::Intervals] = modulationOf(window.heart.pulses(HeartWindow::Pulses::ByInterval), *m_spectra);
}

void FrameAnalyser::judgeBeats(const FrameWindow& window, float typical) {
    const HeartWindow& heart = window.heart;
    // An arrhythmia is irregular too, but has a quiet line between its beats.
    const bool isNoisy = heart.similarity < 0.6F || (heart.similarity < 0.95F && typical > 0.02F * heart.height);
    // In a long stretch of noise, a few beats keep time by chance.
    const float mostIrregularity = m_noisyShare > 0.6F ? 0.08F : 0.2F;
    m_frame.beatsAreNoise = (isNoisy && heart.irregularity > mostIrregularity) || jumpsBetweenLimits(window.whole);
    m_noisyShare += m_memory.shareOfOne() * ((m_frame.beatsAreNoise ? 1.0F : 0.0F) - m_noisyShare);
    m_frame.heartIsClear = !m_frame.beatsAreNoise && heart.similarity > 0.8F && typical < 0.03F * heart.height;
    const std::int64_t centre = centreOf(m_nextFrame);
    const HeartWindow::Part now = heart.partBetween(centre - length, centre + length);
    m_frame.isSurelyEcg =
        m_frame.heartIsClear && std::min(heart.similarity, now.similarity) > 0.95F && now.gap < 2.0F * length;
    m_frame.isOnlyNoise = heart.similarity < 0.8F && window.burstSize > 2.0F * typical;
    m_frame.heartBpm = heart.bpm;
}

} // namespace ecgait
