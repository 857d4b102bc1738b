#include "core/counting/heart/rhythm_chooser.h"

#include "core/counting/heart/qrs_bands.h"
#include "core/signal/statistics.h"

#include <cmath>
#include <utility>

namespace ecgait {
namespace {

// In seconds.
constexpr double refractoryTime = 0.22;
constexpr double tWaveReach = 0.36;
constexpr double longestDoubt = 3.0;

// In units of evidence.
constexpr double clearEvidence = 1.0;
constexpr double sureEvidence = 2.0;
constexpr double leastEvidenceHalfway = -2.0;
constexpr double hopelessEvidence = -4.0; // whatever the rhythm, or a blocked P wave would fill its gap
constexpr double beatBonus = 2.0;
constexpr double steadyBeatBonus = 1.5;
constexpr double missingBeatCost = 0.25;
constexpr double deviationCost = 12.0;
constexpr double crowdingCost = 0.5;

// As logarithms of ratios of intervals.
constexpr double largestDeviation = 0.5;
constexpr double spreadAtHalfTrust = 0.04;

double inSeconds(double samples) { return (samples / beatRate).count(); }

struct Rhythm {
    double usual = 0.0;
    double trust = 0.0;
};

Rhythm rhythmOf(std::vector<float> intervals) {
    if (intervals.size() < 4) {
        return {};
    }
    const float usual = median(intervals);
    for (float& interval : intervals) {
        interval = std::max(interval / usual, usual / interval);
    }
    return {usual, 1.0 / (1.0 + std::log(median(intervals)) / spreadAtHalfTrust)};
}

double surprise(double interval, Rhythm rhythm) {
    if (rhythm.trust == 0.0) {
        return 0.0;
    }
    // A long interval is charged for each beat that is missing from it.
    const double missing = std::clamp(interval / rhythm.usual - 1.0, 0.0, 3.0);
    const double deviation = std::min(largestDeviation, std::abs(std::log(interval / rhythm.usual)));
    return rhythm.trust * (deviationCost * deviation + missingBeatCost * missing);
}

double gainOf(const QrsCandidate& beat, const QrsCandidate& before, Rhythm rhythm) {
    const double interval = inSeconds(beat.sample - before.sample);
    if (interval < refractoryTime) {
        return -HUGE_VAL;
    }
    // So close together, one is more often the other's T wave or P wave, unless the heart is racing.
    const bool isCrowded = interval < std::min(tWaveReach, rhythm.usual > 0.0 ? 0.65 * rhythm.usual : 1.0);
    return beat.evidence + beatBonus + rhythm.trust * steadyBeatBonus - surprise(interval, rhythm) -
           (isCrowded ? crowdingCost : 0.0);
}

} // namespace

/// Where beats barely rise above the noise, every other one may fall short of being clear.
bool RhythmChooser::hasBeatHalfway(const QrsCandidate& first, const QrsCandidate& second) const {
    const double half = (second.sample - first.sample) / 2.0;
    return inSeconds(half) > refractoryTime && std::ranges::any_of(m_latest, [&](const QrsCandidate& between) {
               return between.evidence > leastEvidenceHalfway &&
                      std::abs(between.sample - first.sample - half) < 0.2 * half;
           });
}

/// The usual interval comes from clear candidates and not from the choice, which could lock on to every other beat.
void RhythmChooser::learnInterval(const QrsCandidate& candidate) {
    if (m_lastClear && inSeconds(candidate.sample - m_lastClear->sample) < refractoryTime) {
        m_lastClear = std::ranges::max(*m_lastClear, candidate, {}, &QrsCandidate::evidence);
        return;
    }
    if (m_clearBefore) {
        const double interval = inSeconds(m_lastClear->sample - m_clearBefore->sample);
        m_intervals.push_back(
            static_cast<float>(hasBeatHalfway(*m_clearBefore, *m_lastClear) ? interval / 2.0 : interval));
    }
    m_clearBefore = std::exchange(m_lastClear, candidate);
}

bool RhythmChooser::followsClear(const QrsCandidate& candidate) const {
    const double interval = m_lastClear ? inSeconds(candidate.sample - m_lastClear->sample) : 0.0;
    return interval > refractoryTime && interval < longestDoubt;
}

void RhythmChooser::add(const QrsCandidate& candidate) {
    if (candidate.evidence > sureEvidence || (candidate.evidence > clearEvidence && followsClear(candidate))) {
        m_lastSure = candidate.sample;
    }
    // The rhythm may bridge a burst of noise, but not go on by itself.
    if (candidate.evidence > hopelessEvidence && inSeconds(candidate.sample - m_lastSure) <= longestDoubt) {
        m_open.push_back(candidate);
        m_latest.push_back(candidate);
    }
    if (candidate.evidence > clearEvidence) {
        learnInterval(candidate);
    }
}

std::vector<QrsCandidate> RhythmChooser::decide(double until, double now) {
    const Rhythm usual = rhythmOf({m_intervals.begin(), m_intervals.end()});
    constexpr std::size_t none = SIZE_MAX;
    std::vector<double> totals(m_open.size());
    std::vector<std::size_t> previous(m_open.size(), none);
    const auto overdue = [&](const QrsCandidate& last) {
        return surprise(std::max(usual.usual, inSeconds(now - last.sample)), usual);
    };
    std::size_t best = none;
    double bestTotal = -overdue(m_lastBeat);
    for (std::size_t i = 0; i < m_open.size(); ++i) {
        totals[i] = gainOf(m_open[i], m_lastBeat, usual);
        for (std::size_t j = 0; j < i; ++j) {
            if (const double total = totals[j] + gainOf(m_open[i], m_open[j], usual); total > totals[i]) {
                totals[i] = total;
                previous[i] = j;
            }
        }
        if (const double total = totals[i] - overdue(m_open[i]); total > bestTotal) {
            bestTotal = total;
            best = i;
        }
    }
    std::vector<QrsCandidate> beats;
    for (std::size_t i = best; i != none; i = previous[i]) {
        if (m_open[i].sample < until) {
            beats.insert(beats.begin(), m_open[i]);
        }
    }
    m_lastBeat = beats.empty() ? m_lastBeat : beats.back();
    std::erase_if(m_open, [until](const QrsCandidate& candidate) { return candidate.sample < until; });
    return beats;
}

} // namespace ecgait
