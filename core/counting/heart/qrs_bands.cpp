#include "core/counting/heart/qrs_bands.h"

#include "core/signal/filters/centred_filter.h"
#include "core/signal/filters/fir.h"
#include "core/signal/statistics.h"

#include <cmath>

namespace ecgait {
namespace {

std::vector<float> everyNth(std::span<const float> values, std::size_t stride) {
    std::vector<float> coarse((values.size() + stride - 1) / stride);
    for (std::size_t i = 0; i < coarse.size(); ++i) {
        coarse[i] = values[i * stride];
    }
    return coarse;
}

void judgeLevels(QrsBand& band) {
    const std::int64_t end = band.energy.last();
    std::vector<float> coarse = everyNth(band.energy.between(end - QrsBands::remembered, end), 8);
    band.noiseLevel = quantile(coarse, 0.6);
    band.beatLevel = quantile(std::move(coarse), 0.95);
    const float scale = band.noiseLevel + 0.05F * band.beatLevel;
    band.weight = std::isnormal(scale) ? 1.0F / scale : 0.0F;
    band.beatLevels.push_back(band.beatLevel);
    band.lastingBeatLevel = quantile({band.beatLevels.begin(), band.beatLevels.end()}, 0.35);
}

} // namespace

float floorOf(std::span<const float> values, std::size_t stride) { return quantile(everyNth(values, stride), 0.35); }

QrsBands::QrsBands()
    : m_bands{{{bandPassTaps(61, Hertz(4.0), Hertz(13.0), beatRate)},
               {bandPassTaps(41, Hertz(13.0), Hertz(21.0), beatRate)},
               {bandPassTaps(41, Hertz(21.0), Hertz(38.0), beatRate)}}},
      m_energyTaps(chained(movingAverageTaps(13), movingAverageTaps(7))),
      m_humTaps(lowPassTaps(25, Hertz(35.0), beatRate)) {}

void QrsBands::advance(const History<float>& ecg, std::int64_t until, bool ended) {
    const std::int64_t filtered = ended ? until : until - reachOf(m_bands[0].taps);
    const std::int64_t oldest = last() - remembered;
    for (QrsBand& band : m_bands) {
        filterCentred(ecg, band.taps, filtered, band.wave);
        for (const float value : band.wave.between(band.squares.last(), filtered)) {
            band.squares.push(value * value);
        }
        filterCentred(band.squares, m_energyTaps, ended ? filtered : filtered - reachOf(m_energyTaps), band.energy);
        judgeLevels(band);
        for (History<float>* history : {&band.wave, &band.squares, &band.energy}) {
            history->keepFrom(oldest);
        }
    }
    filterCentred(ecg, m_humTaps, filtered, m_smooth);
    for (std::int64_t i = m_sharp.last(); i < filtered; ++i) {
        m_sharp.push(0.5F * m_bands[0].wave[i] + m_bands[1].wave[i] + m_bands[2].wave[i]);
    }
    m_smooth.keepFrom(oldest);
    m_sharp.keepFrom(oldest);
}

} // namespace ecgait
