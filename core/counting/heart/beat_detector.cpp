#include "core/counting/heart/beat_detector.h"

namespace ecgait {
namespace {

// In samples.
constexpr std::int64_t hop = 100;
constexpr std::int64_t warmUp = 1000;   // levels cannot be judged from less
constexpr std::int64_t hindsight = 180; // a doubtful beat is judged by the one after it too

} // namespace

void BeatDetector::advance(std::int64_t until, bool ended, std::vector<double>& beats) {
    for (const QrsMeasures& peak : m_finder.advance(m_ecg, until, ended)) {
        m_chooser.add(weighed(peak));
    }
    m_done = until;
    m_settled = ended ? until : m_finder.searchedUntil() - hindsight;
    for (const double beat :
         m_chooser.decide(static_cast<double>(m_settled), static_cast<double>(m_finder.searchedUntil()))) {
        beats.push_back(std::max(beat, 0.0));
    }
    m_ecg.keepFrom(until - hop);
}

std::vector<double> BeatDetector::push(std::span<const float> ecg) {
    for (const float value : ecg) {
        m_offset = m_offset.value_or(value);
        m_ecg.push(value - *m_offset);
    }
    std::vector<double> beats;
    while (m_ecg.last() >= std::max(warmUp, m_done + hop)) {
        advance(std::max(warmUp, m_done + hop), false, beats);
    }
    return beats;
}

std::vector<double> BeatDetector::finish() {
    std::vector<double> beats;
    if (m_ecg.last() >= 2 * hop) {
        advance(m_ecg.last(), true, beats);
    }
    m_settled = m_ecg.last();
    return beats;
}

} // namespace ecgait
