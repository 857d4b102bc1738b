#include "core/counting/tracker/gait_signals.h"

#include "core/signal/centred_filter.h"
#include "core/signal/fir.h"

namespace ecgait {
namespace {

constexpr std::int64_t thinning = 4;
static_assert(beatRate / gaitRate == thinning);

} // namespace

// Nothing above 40 Hz is used, so neither mains hum nor a belt's own low-pass matters.
GaitSignals::GaitSignals()
    : m_humFilter(lowPassTaps(41, Hertz(39.0), beatRate)), m_thinningFilter(lowPassTaps(33, Hertz(19.0), beatRate)) {}

std::vector<CancelledBeat> GaitSignals::push(std::span<const float> ecg) {
    for (const float value : ecg) {
        m_rawSlope.push(value - m_lastValue.value_or(value));
        m_lastValue = value;
    }
    return advance(m_detector.push(ecg), false);
}

std::vector<CancelledBeat> GaitSignals::finish() { return advance(m_detector.finish(), true); }

std::vector<CancelledBeat> GaitSignals::advance(std::span<const double> beats, bool ended) {
    filterCentred(m_rawSlope, m_humFilter, m_rawSlope.last() - (ended ? 0 : reachOf(m_humFilter)), m_slope);
    m_slopeLeft.append(m_slope.between(m_slopeLeft.last(), m_slope.last()));
    std::vector<CancelledBeat> cancelled = m_canceller.cancel(beats, m_slope, m_slopeLeft);
    m_beats.insert(m_beats.end(), cancelled.begin(), cancelled.end());

    thinOut(m_detector.settledUntil() - (ended ? 0 : BeatCanceller::before + reachOf(m_thinningFilter)));
    for (History<float>* history : {&m_rawSlope, &m_slope, &m_slopeLeft, &m_smoothSlope, &m_smoothLeft}) {
        history->keepFrom(thinning * m_rest.last() - BeatCanceller::before);
    }
    return cancelled;
}

void GaitSignals::thinOut(std::int64_t until) {
    filterCentred(m_slope, m_thinningFilter, until, m_smoothSlope);
    filterCentred(m_slopeLeft, m_thinningFilter, until, m_smoothLeft);
    constexpr double qrsReach = BeatCanceller::bridged + 8;
    auto beat = m_beats.begin();
    for (std::int64_t first = thinning * m_rest.last(); first + thinning <= until; first += thinning) {
        m_whole.push(m_smoothSlope[first]);
        m_rest.push(m_smoothLeft[first]);
        float burst = 0.0F;
        for (std::int64_t i = first; i < first + thinning; ++i) {
            burst += std::abs(m_slopeLeft[i] - m_smoothLeft[i]) / thinning;
        }
        // A bridge is silent, and would put the heart's rhythm back in.
        const auto middle = static_cast<double>(first) + 1.5;
        beat = std::find_if(beat, m_beats.end(),
                            [&](const CancelledBeat& next) { return next.sample > middle - qrsReach; });
        if (beat != m_beats.end() && beat->sample < middle + qrsReach) {
            burst = m_usualBurst;
        }
        m_usualBurst += 0.02F * (burst - m_usualBurst);
        m_bursts.push(burst);
    }
}

void GaitSignals::keepFrom(std::int64_t sample) {
    for (History<float>* history : {&m_rest, &m_whole, &m_bursts}) {
        history->keepFrom(sample);
    }
    while (!m_beats.empty() && m_beats.front().sample < static_cast<double>(thinning * sample)) {
        m_beats.pop_front();
    }
}

} // namespace ecgait
