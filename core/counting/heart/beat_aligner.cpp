#include "core/counting/heart/beat_aligner.h"

#include "core/signal/dot_product.h"
#include "core/signal/statistics.h"

#include <cmath>

namespace ecgait {
namespace {

// Correlations.
constexpr float surelySameKind = 0.92F;
constexpr float sameKind = 0.8F;
constexpr float spoiledKind = 0.5F;

constexpr float clearlyHigher = 1.5F;
constexpr float shareOfOneBeat = 0.02F;
constexpr float slowestLearning = 0.06F;

} // namespace

BeatAligner::Match BeatAligner::match(const Kind& kind, const History<float>& wave, std::int64_t near) {
    constexpr std::size_t length = std::tuple_size_v<decltype(kind.wave)>;
    constexpr std::int64_t lags = reach - 2; // rounding and the two vertices add the rest
    const auto values = around<length + 2 * lags>(wave, near);
    std::array<float, 2 * lags + 1> products{};
    for (std::size_t i = 0; i < products.size(); ++i) {
        products[i] = dotProduct(kind.wave, std::span(values).subspan(i));
    }
    const auto best =
        static_cast<std::size_t>(std::max_element(products.begin() + 1, products.end() - 1) - products.begin());
    const std::int64_t peak = near + static_cast<std::int64_t>(best) - lags;
    const auto own = around<length>(wave, peak);
    const float lengths = std::sqrt(dotProduct(own, own)) * std::sqrt(dotProduct(kind.wave, kind.wave));
    // Marking the kind's own peak, wherever that has got to, keeps the mark from drifting as the kind learns.
    const auto middle = std::span(kind.wave).subspan(length / 2 - 1, 3);
    const bool isPeak = middle[1] * (2.0F * middle[1] - middle[0] - middle[2]) > 0.0F;
    return {static_cast<double>(peak) + vertexOffset(products[best - 1], products[best], products[best + 1]) +
                (isPeak ? vertexOffset(middle[0], middle[1], middle[2]) : 0.0),
            lengths > 0.0F ? products[best] / lengths : 0.0F};
}

/// A kind that began with a noisy beat may be marked at a lesser peak.
void BeatAligner::moveToMainPeak(Kind& kind) {
    const auto middle = kind.wave.begin() + std::ssize(kind.wave) / 2;
    const auto main =
        std::ranges::max_element(middle - 12, middle + 13, {}, [](float value) { return std::abs(value); });
    if (std::abs(*main) > clearlyHigher * std::abs(*middle)) {
        std::ranges::rotate(kind.wave,
                            kind.wave.begin() + (main - middle + std::ssize(kind.wave)) % std::ssize(kind.wave));
    }
}

void BeatAligner::learn(Kind& kind, const History<float>& wave, double sample, float rate) {
    constexpr std::size_t length = std::tuple_size_v<decltype(kind.wave)>;
    const auto values = around<length + 1>(wave, std::llround(std::floor(sample)));
    const auto between = static_cast<float>(sample - std::floor(sample));
    for (std::size_t i = 0; i < length; ++i) {
        kind.wave[i] += rate * (values[i] + between * (values[i + 1] - values[i]) - kind.wave[i]);
    }
    kind.share += shareOfOneBeat;
    if (kind.share > 5.0F * shareOfOneBeat) {
        moveToMainPeak(kind);
    }
}

double BeatAligner::place(const History<float>& wave, double sample) {
    std::ranges::sort(m_kinds, std::greater(), &Kind::share);
    for (Kind& kind : m_kinds) {
        kind.share *= 1.0F - shareOfOneBeat;
    }
    // The commonest that fits and not the best, or one shape would split into kinds with different marks.
    double mark = sample;
    float needed = sameKind;
    for (Kind& kind : m_kinds) {
        const Match found = match(kind, wave, std::llround(sample));
        if (found.correlation > needed) {
            learn(kind, wave, found.mark, std::max(slowestLearning, shareOfOneBeat / (kind.share + shareOfOneBeat)));
            return found.mark;
        }
        if (&kind == &m_kinds.front() && found.correlation > spoiledKind) {
            mark = found.mark; // most likely the usual beat in noise
            needed = surelySameKind;
        }
    }
    m_kinds.back() = {};
    learn(m_kinds.back(), wave, mark, 1.0F);
    return mark;
}

} // namespace ecgait
