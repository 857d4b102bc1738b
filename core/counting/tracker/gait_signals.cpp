#include "core/counting/tracker/gait_signals.h"

#include "core/counting/tracker/beat_echo.h"
#include "core/signal/filters/centred_filter.h"
#include "core/signal/filters/fir.h"

namespace ecgait {

// Nothing above 40 Hz is used, so neither mains hum nor a belt's own low-pass matters.
GaitSignals::GaitSignals(const TrackerModels& models)
    : m_humFilter(lowPassTaps(41, Hertz(39.0), beatRate)), m_gaitFilter(lowPassTaps(33, Hertz(19.0), beatRate)),
      m_detector(models) {}

std::vector<double> GaitSignals::push(std::span<const float> ecg) {
    for (const float value : ecg) {
        m_rawSlope.push(value - m_lastValue.value_or(value));
        m_lastValue = value;
    }
    return advance(m_detector.push(ecg), false);
}

std::vector<double> GaitSignals::finish() { return advance(m_detector.finish(), true); }

std::vector<double> GaitSignals::advance(std::vector<double> beats, bool ended) {
    filterCentred(m_rawSlope, m_humFilter, m_rawSlope.last() - (ended ? 0 : reachOf(m_humFilter)), m_slope);
    m_broadResidual.append(m_slope.between(m_broadResidual.last(), m_slope.last()));
    std::ranges::copy(m_canceller.cancel(beats, m_slope, m_broadResidual), std::back_inserter(m_beats));

    constexpr std::int64_t beatReach = BeatWave::before + 4;
    const std::int64_t until = m_detector.settledUntil() - (ended ? 0 : beatReach + reachOf(m_gaitFilter));
    filterCentred(m_slope, m_gaitFilter, until, m_whole);
    filterCentred(m_broadResidual, m_gaitFilter, until, m_residual);
    addBursts();
    for (History<float>* history : {&m_rawSlope, &m_slope, &m_broadResidual}) {
        history->keepFrom(m_residual.last() - beatReach);
    }
    return beats;
}

void GaitSignals::addBursts() {
    constexpr double qrsReach = BeatWave::qrsReach + 2;
    auto beat =
        std::ranges::lower_bound(m_beats, static_cast<double>(m_bursts.last()) - qrsReach, {}, &CancelledBeat::sample);
    for (std::int64_t i = m_bursts.last(); i < m_residual.last(); ++i) {
        const auto sample = static_cast<double>(i);
        while (beat != m_beats.end() && beat->sample < sample - qrsReach) {
            ++beat;
        }
        // A bridge is silent, and would put the heart's rhythm back in.
        const bool isBridged = beat != m_beats.end() && beat->sample < sample + qrsReach;
        const float burst = isBridged ? m_usualBurst : std::abs(m_broadResidual[i] - m_residual[i]);
        m_usualBurst += 0.005F * (burst - m_usualBurst);
        m_lastBursts[static_cast<std::size_t>(i) % m_lastBursts.size()] = burst;
        m_bursts.push((m_lastBursts[0] + m_lastBursts[1] + m_lastBursts[2] + m_lastBursts[3]) / 4.0F);
    }
}

std::span<const CancelledBeat> GaitSignals::beatsBetween(std::int64_t first, std::int64_t last) const {
    const auto from = [this](std::int64_t sample) {
        return std::ranges::lower_bound(m_beats, static_cast<double>(sample), {}, &CancelledBeat::sample);
    };
    return {from(first), from(last)};
}

void GaitSignals::keepFrom(std::int64_t sample) {
    for (History<float>* history : {&m_residual, &m_whole, &m_bursts}) {
        history->keepFrom(sample);
    }
    std::erase_if(m_beats, [sample](const CancelledBeat& beat) {
        return beat.sample < static_cast<double>(sample - BeatEcho::longestDelay);
    });
}

} // namespace ecgait
