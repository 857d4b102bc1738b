#include "core/counting/tracker/beat_canceller.h"

#include "core/signal/statistics.h"

#include <cmath>

namespace ecgait {
namespace {

constexpr std::int64_t largestShift = 3;
constexpr float similarToUsual = 0.85F;
constexpr float similarToOther = 0.9F; // stricter, or stretches of a large artefact would form kinds
constexpr std::int64_t bridgeReach = 22;
constexpr std::size_t waveLength = BeatWave::length;

/// Catmull and Rom's weights, for a place between the second and the third of four samples.
std::array<float, 4> cubicWeights(float place) {
    const float rest = 1.0F - place;
    return {-0.5F * place * rest * rest, rest * (1.0F + place - 1.5F * place * place),
            place * (1.0F + rest - 1.5F * rest * rest), -0.5F * place * place * rest};
}

BeatWave interpolated(const std::array<float, waveLength + 3>& padded, float place) {
    const std::array<float, 4> weights = cubicWeights(place);
    BeatWave wave;
    for (std::size_t i = 0; i < waveLength; ++i) {
        wave.values[i] = weights[0] * padded[i] + weights[1] * padded[i + 1] + weights[2] * padded[i + 2] +
                         weights[3] * padded[i + 3];
    }
    return wave;
}

std::int64_t startOfWave(double beat) { return static_cast<std::int64_t>(std::floor(beat)) - BeatWave::before; }

float fractionOf(double beat) { return static_cast<float>(beat - std::floor(beat)); }

BeatWave waveAround(double beat, const History<float>& slope) {
    std::array<float, waveLength + 3> padded{};
    std::ranges::generate(padded, [&, sample = startOfWave(beat) - 1]() mutable { return slope.nearest(sample++); });
    return interpolated(padded, fractionOf(beat));
}

/// The way back: the wave at the signal's own samples.
BeatWave onSamples(const BeatWave& wave, double beat) {
    std::array<float, waveLength + 3> padded{};
    std::ranges::copy(wave.values, padded.begin() + 2);
    return interpolated(padded, 1.0F - fractionOf(beat));
}

QrsRises risesOf(const BeatWave& wave) {
    QrsRises rises{};
    for (std::size_t i = 0, place = BeatWave::before - BeatWave::qrsReach + 1; i < rises.size(); ++i, place += 2) {
        rises[i] = wave.values[place] + wave.values[place + 1];
    }
    return rises;
}

struct Match {
    float similarity = -1.0F;
    double shift = 0.0;
};

Match matchOf(const BeatWave& wave, const BeatWave& shape) {
    std::array<float, 2 * largestShift + 3> products{};
    std::ranges::generate(products,
                          [&, shift = -largestShift - 1]() mutable { return wave.qrsProduct(shape, shift++); });
    const auto top = std::max_element(products.begin() + 1, products.end() - 1);
    const std::int64_t shift = top - products.begin() - largestShift - 1;
    return {wave.similarity(shape, shift), static_cast<double>(shift) + vertexOffset(top[-1], top[0], top[1])};
}

/// Keeps the given share of each sample and spreads the rest evenly, so that the level afterwards stays as it was.
template <typename Share> void bridge(std::int64_t first, std::int64_t last, Share kept, History<float>& residual) {
    first = std::max(first, residual.first());
    last = std::min(last, residual.last());
    float rise = 0.0F;
    float width = 1e-3F;
    for (std::int64_t i = first; i < last; ++i) {
        rise += (1.0F - kept(i)) * residual[i];
        width += 1.0F - kept(i);
    }
    for (std::int64_t i = first; i < last; ++i) {
        residual[i] = std::lerp(rise / width, residual[i], kept(i));
    }
}

/// How much of each sample to keep: all where the beats vary no more than the signal between them.
BeatWave reliabilityOf(const BeatShape& shape) {
    const auto& spread = shape.spread().values;
    std::vector<float> outside;
    for (std::size_t i = BeatWave::before - 30; i < BeatWave::before + 60; i += 4) {
        if (spread[i] > 0.0F) {
            outside.push_back(spread[i]);
        }
    }
    const float calm = 1.6F * quantile(std::move(outside), 0.3);
    BeatWave kept;
    for (std::size_t i = 2; i + 2 < waveLength; ++i) {
        const float around = (spread[i - 2] + spread[i - 1] + spread[i] + spread[i + 1] + spread[i + 2]) / 5.0F;
        const float ratio = around > calm ? calm / around : 1.0F;
        kept.values[i] = shape.beats() < 3.0F ? 0.0F : ratio * ratio * ratio;
    }
    return kept;
}

} // namespace

std::size_t BeatCanceller::usualKind() const {
    return static_cast<std::size_t>(std::ranges::max_element(m_kinds, {}, &Kind::share) - m_kinds.begin());
}

BeatCanceller::Sorted BeatCanceller::sort(double sample, const History<float>& slope) {
    Sorted beat{.sample = sample, .wave = waveAround(sample, slope), .kind = usualKind()};
    Match match = matchOf(beat.wave, m_kinds[beat.kind].shape.mean());
    beat.isMatched = match.similarity > similarToUsual;
    for (std::size_t kind = 0; kind < m_kinds.size() && match.similarity < 0.95F; ++kind) {
        const Match other = matchOf(beat.wave, m_kinds[kind].shape.mean());
        if (other.similarity > std::max(similarToOther, match.similarity + 0.06F)) {
            match = other;
            beat.kind = kind;
            beat.isMatched = true;
        }
    }
    if (beat.isMatched) {
        beat.sample += match.shift;
        beat.wave = waveAround(beat.sample, slope);
    }
    const BeatWave& mean = m_kinds[beat.kind].shape.mean();
    beat.similarity = beat.wave.similarity(mean);
    const float energy = mean.qrsProduct(mean);
    const float size = energy > 0.0F ? std::clamp(beat.wave.qrsProduct(mean) / energy, 0.6F, 1.4F) : 1.0F;

    // A fast heart's beats meet, and each takes its share of the interval.
    const double interval = m_last ? std::clamp(beat.sample - m_last->sample, 30.0, 400.0) : 160.0;
    beat.first = std::llround(beat.sample - std::clamp(0.33 * interval, 16.0, BeatWave::before - 2.0));
    const auto logInterval = static_cast<float>(std::log(interval));
    if (m_last) {
        m_recentInterval = std::lerp(m_recentInterval.value_or(logInterval), logInterval, 0.12F);
    }
    beat.conditions = {size, logInterval, m_recentInterval.value_or(logInterval)};
    return beat;
}

void BeatCanceller::learn(const Sorted& beat, std::int64_t end) {
    const auto placeOf = [&](std::int64_t sample) {
        return static_cast<std::size_t>(std::clamp<std::int64_t>(sample - startOfWave(beat.sample), 0, waveLength));
    };
    const auto teach = [&](Kind& kind, float share) {
        kind.shape.learn(beat.wave, beat.conditions, placeOf(beat.first), placeOf(end));
        kind.share += share;
    };
    for (Kind& kind : m_kinds) {
        kind.share *= 0.9F;
    }
    // In a large artefact no beat matches, and the usual kind still has to learn from them all.
    teach(m_kinds[beat.kind], beat.isMatched ? 1.0F : 0.6F);
    if (!beat.isMatched) {
        teach(*std::ranges::min_element(m_kinds, {}, &Kind::share) = {}, 0.3F);
    }
}

CancelledBeat BeatCanceller::subtract(const Sorted& beat, const History<float>& slope, History<float>& residual) {
    const BeatShape& shape = m_kinds[beat.kind].shape;
    // In a large artefact, a beat's size says more about the gait than about the heart.
    m_usualSimilarity = std::lerp(m_usualSimilarity, std::max(beat.similarity, 0.85F), 0.1F);
    const float trust = std::clamp((m_usualSimilarity - 0.92F) / 0.06F, 0.0F, 1.0F);
    const BeatWave expected = onSamples(shape.expected(beat.conditions, trust), beat.sample);
    const std::int64_t start = startOfWave(beat.sample);
    const std::int64_t end = std::min(start + std::int64_t{waveLength}, residual.last());
    const auto placeOf = [start](std::int64_t sample) { return static_cast<std::size_t>(sample - start); };
    for (std::int64_t i = std::max(beat.first, residual.first()); i < end; ++i) {
        residual[i] = slope[i] - expected.values[placeOf(i)];
    }
    const std::int64_t peak = start + BeatWave::before;
    if ((!beat.isMatched || shape.beats() < 2.0F) && m_matchedShare > 0.7F) {
        // An odd beat among clear ones: nothing is known of its T wave either.
        bridge(
            beat.first, end, [](std::int64_t) { return 0.0F; }, residual);
    } else {
        const auto kept = [&, reliability = reliabilityOf(shape)](std::int64_t sample) {
            return reliability.values[placeOf(sample)];
        };
        bridge(std::max(beat.first, peak - bridgeReach), peak + bridgeReach, kept, residual);
        if (shape.beats() >= 3.0F) {
            bridge(peak + bridgeReach, end - 2, kept, residual); // the T wave
        }
    }
    m_matchedShare = std::lerp(m_matchedShare, beat.isMatched ? 1.0F : 0.0F, 0.15F);
    return {beat.sample,
            beat.first,
            beat.similarity,
            beat.conditions.qrsSize,
            m_kinds[usualKind()].shape.mean().qrsHeight(),
            beat.kind == usualKind() && beat.isMatched,
            risesOf(beat.wave)};
}

std::vector<CancelledBeat> BeatCanceller::cancel(std::span<const double> beats, const History<float>& slope,
                                                 History<float>& residual) {
    std::vector<CancelledBeat> cancelled;
    // The first beats are gone through twice, as nothing is known of them the first time.
    for (int pass = m_last ? 1 : 0; pass < 2; ++pass) {
        for (const double sample : beats) {
            if (m_last) {
                learn(*m_last, std::llround(sample - std::min(0.33 * (sample - m_last->sample), 48.0)));
            }
            m_last = sort(sample, slope);
            if (pass == 1) {
                cancelled.push_back(subtract(*m_last, slope, residual));
            }
        }
        if (pass == 0) {
            m_last.reset();
        }
    }
    return cancelled;
}

} // namespace ecgait
