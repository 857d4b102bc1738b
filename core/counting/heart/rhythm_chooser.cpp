#include "core/counting/heart/rhythm_chooser.h"

#include "core/signal/statistics.h"

namespace ecgait {
namespace {

// In seconds.
constexpr double refractoryTime = 0.22;
constexpr double tWaveReach = 0.36;

// In units of evidence.
constexpr double clearEvidence = 0.12;
constexpr double slightlyLessEvidence = 0.45;
constexpr double beatBonus = 0.17;
constexpr double missingBeatCost = 0.28;
constexpr double deviationCost = 1.45;
constexpr double deviationCostInBurst = 2.3;

constexpr double largestDeviation = 0.66; // as the logarithm of a ratio of intervals
constexpr double mostDoubtToLearnFrom = 0.33;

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
        interval = std::abs(std::log(interval / usual));
    }
    return {usual, 1.0 / (1.0 + median(intervals) / 0.09)};
}

double surprise(double interval, Rhythm rhythm, double doubt) {
    if (rhythm.trust == 0.0) {
        return 0.0;
    }
    // A long interval is charged for each beat that is missing from it.
    const double missing = std::clamp(interval / rhythm.usual - 1.0, 0.0, 3.0);
    const double deviation = std::min(largestDeviation, std::abs(std::log(interval / rhythm.usual)));
    return rhythm.trust *
           (std::lerp(deviationCost, deviationCostInBurst, doubt) * deviation + missingBeatCost * missing);
}

double gainOf(const QrsCandidate& beat, const QrsCandidate& before, Rhythm rhythm) {
    const double usual = rhythm.usual;
    const double interval = inSeconds(beat.sample - before.sample);
    if (interval < refractoryTime) {
        return -HUGE_VAL;
    }
    double gain = beat.evidence + beatBonus - surprise(interval, rhythm, std::max(beat.doubt, before.doubt));
    // So close to a much larger one, the smaller is its T wave or its P wave.
    if (interval < std::min(tWaveReach, usual > 0.0 ? 0.65 * usual : 1.0)) {
        gain -= 0.07 + 0.37 * std::abs(before.evidence - beat.evidence);
    }
    return gain;
}

} // namespace

/// Where beats barely rise above the noise, every other one may fall short of being clear.
bool RhythmChooser::hasBeatHalfway(const QrsCandidate& first, const QrsCandidate& second) const {
    const double half = (second.sample - first.sample) / 2.0;
    const double least = std::min(first.evidence, second.evidence) - slightlyLessEvidence;
    return inSeconds(half) > refractoryTime && std::ranges::any_of(m_open, [&](const QrsCandidate& between) {
               return between.evidence > least && std::abs(between.sample - first.sample - half) < 0.2 * half;
           });
}

void RhythmChooser::add(const QrsCandidate& candidate) {
    m_open.push_back(candidate);
    // The usual interval comes from clear candidates and not from the choice, which could lock on to every other beat.
    if (candidate.evidence < clearEvidence) {
        return;
    }
    if (m_lastClear) {
        const double interval = inSeconds(candidate.sample - m_lastClear->sample);
        const bool lesser = candidate.evidence < m_lastClear->evidence - (interval < refractoryTime ? 0.0 : 0.4);
        if (interval < tWaveReach && lesser) {
            return;
        }
        if (interval >= refractoryTime && std::max(candidate.doubt, m_lastClear->doubt) < mostDoubtToLearnFrom) {
            m_intervals.push_back(
                static_cast<float>(hasBeatHalfway(*m_lastClear, candidate) ? interval / 2.0 : interval));
        }
    }
    m_lastClear = candidate;
}

std::vector<double> RhythmChooser::decide(double until, double now) {
    const Rhythm usual = rhythmOf({m_intervals.begin(), m_intervals.end()});
    const QrsCandidate start = m_lastBeat.value_or(QrsCandidate{-1e9, 0.0});
    constexpr std::size_t none = SIZE_MAX;
    std::vector<double> totals(m_open.size());
    std::vector<std::size_t> previous(m_open.size(), none);
    const auto overdue = [&](const QrsCandidate& last) {
        return surprise(std::max(usual.usual, inSeconds(now - last.sample)), usual, last.doubt);
    };
    std::size_t best = none;
    double bestTotal = -overdue(start);
    for (std::size_t i = 0; i < m_open.size(); ++i) {
        totals[i] = gainOf(m_open[i], start, usual);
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
    std::vector<QrsCandidate> path;
    for (std::size_t i = best; i != none; i = previous[i]) {
        path.insert(path.begin(), m_open[i]);
    }
    std::vector<double> beats;
    for (const QrsCandidate& beat : path) {
        if (beat.sample < until) {
            m_lastBeat = beat;
            beats.push_back(beat.sample);
        }
    }
    std::erase_if(m_open, [until](const QrsCandidate& candidate) { return candidate.sample < until; });
    return beats;
}

} // namespace ecgait
