#include "core/counting/heart/beat_detector.h"

#include "core/counting/heart/qrs_network.h"

#include <cmath>

namespace ecgait {
namespace {

// In samples.
constexpr std::int64_t hop = 100;
constexpr std::int64_t warmUp = 1000;   // levels cannot be judged from less
constexpr std::int64_t hindsight = 128; // a doubtful beat is judged by the one after it too
constexpr double widestBeat = 30.0;

constexpr double evidenceToRemember = 1.0;
constexpr double evidenceToRememberAtFirst = 2.0; // such a peak will be compared with itself

} // namespace

BeatDetector::BeatDetector(const TrackerModels& models)
    : m_judge([models](const QrsPeak&, const QrsFeatures& features) { return models.beats().evidenceOf(features); }) {}

QrsCandidate BeatDetector::judged(const QrsPeak& peak) const {
    return {peak.sample, m_judge(peak, featuresOf(peak, m_bands, m_recent))};
}

void BeatDetector::rememberIfAbove(double evidence, const QrsCandidate& beat) {
    if (beat.evidence > evidence) {
        m_recent.add({m_bands, std::llround(beat.sample)});
    }
}

void BeatDetector::advance(std::int64_t until, bool ended, std::vector<double>& beats) {
    m_bands.advance(m_ecg, until, ended);
    const std::vector<QrsPeak> peaks = m_finder.advance(m_bands, ended);
    if (m_done == 0) {
        // A first look, so that the first peaks have beats to be compared with too.
        std::vector<QrsCandidate> candidates(peaks.size());
        std::ranges::transform(peaks, candidates.begin(), [&](const QrsPeak& peak) { return judged(peak); });
        for (const QrsCandidate& candidate : candidates) {
            rememberIfAbove(evidenceToRememberAtFirst, candidate);
        }
    }
    for (const QrsPeak& peak : peaks) {
        m_chooser.add(judged(peak));
    }
    const auto searched = static_cast<double>(m_finder.searchedUntil());
    const std::int64_t decided = ended ? until : m_finder.searchedUntil() - hindsight;
    for (const QrsCandidate& beat : m_chooser.decide(static_cast<double>(decided), searched)) {
        rememberIfAbove(evidenceToRemember, beat);
        const double mark =
            std::clamp(m_aligner.place(m_bands.sharp(), beat.sample), 0.0, static_cast<double>(until - 1));
        if (!m_lastMark || mark > *m_lastMark + widestBeat) {
            beats.push_back(mark);
            m_lastMark = mark;
        }
    }
    m_done = until;
    m_settled = decided - BeatAligner::reach;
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
