#include "core/counting/tracker/stride_decoder.h"

namespace ecgait {
namespace {

constexpr std::size_t evidenceReach = 8; // in seconds, to either side

float logOdds(double probability) {
    const double limited = std::clamp(probability, 1e-4, 1.0 - 1e-4);
    return static_cast<float>(std::log(limited / (1.0 - limited)));
}

/// The mean score of the chosen stride, and that of the best one elsewhere, over some seconds.
struct Support {
    float chosen = 0.0F;
    float rival = 0.0F;
};

Support supportFor(std::optional<double> place, std::span<const ScoredSecond> seconds) {
    PerStride means{};
    for (const ScoredSecond& second : seconds) {
        for (std::size_t i = 0; i < strideCount; ++i) {
            means[i] += std::clamp(second.scores[i], -4.0F, 8.0F) / static_cast<float>(seconds.size());
        }
    }
    Support support;
    if (place) {
        const std::span<const float> near = placesAround(*place, means);
        support.chosen = std::ranges::max(near);
        std::fill_n(means.begin() + (near.data() - means.data()), near.size(), -4.0F);
    }
    support.rival = std::ranges::max(means);
    return support;
}

/// Spectra over ten seconds blur a stop, and end the gait early. Where its artefact is far larger than the rest that
/// follows, the gait lasts as long as the artefact does.
void extendToStops(std::span<Decision> decisions, std::span<const ScoredSecond> seconds) {
    constexpr std::size_t mostSeconds = 4;
    constexpr std::size_t compared = 3;
    const auto sizeFrom = [&](std::size_t first) {
        return std::ranges::max(seconds.subspan(first, compared), {}, &ScoredSecond::artefactSize).artefactSize;
    };
    for (std::size_t stop = compared; stop + mostSeconds + compared < decisions.size(); ++stop) {
        const Decision last = decisions[stop - 1];
        if (!last.isGait() || last.isExtended || decisions[stop].isGait()) {
            continue;
        }
        const float inGait = sizeFrom(stop - compared);
        if (sizeFrom(stop + mostSeconds + 1) > 0.5F * inGait) {
            continue;
        }
        for (std::size_t i = stop; i < stop + mostSeconds && seconds[i].artefactSize > 0.7F * inGait; ++i) {
            decisions[i] = {last.stride, last.evidence, true};
        }
    }
}

} // namespace

void StrideDecoder::add(const FrameSpectra& frame, const PerStride& scores) {
    ScoredSecond& second = m_seconds.emplace_back(ScoredSecond{scores, frame.context, frame.artefactSize});
    // A clipped ECG can hide a gait, so the networks hardly object to one in noise, and the chain would carry it on.
    constexpr float againstGaitInNoise = 1.5F;
    for (float& score : second.scores) {
        score -= frame.isOnlyNoise ? againstGaitInNoise : 0.0F;
    }
    for (Chain& chain : m_chains) {
        chain.likelihoods.push_back(StrideStates::likelihoods(second.scores, chain.weight));
    }
}

std::vector<Decision> StrideDecoder::decide() const {
    const std::vector<StrideStates> beliefs = smooth(m_chains[0].prior, m_chains[0].likelihoods);
    const std::vector<StrideStates> cautious = smooth(m_chains[1].prior, m_chains[1].likelihoods);
    std::vector<Decision> decisions = m_closed;
    for (std::size_t i = 0; i < beliefs.size(); ++i) {
        const std::size_t now = m_closed.size() + i;
        const std::size_t first = now - std::min(now, evidenceReach);
        const std::optional<double> place = likeliestPlace(beliefs[i]);
        const Support near = supportFor(place, std::span(m_seconds).subspan(now, 1));
        const Support wide = supportFor(
            place, std::span(m_seconds).subspan(first, std::min(now + evidenceReach + 1, m_seconds.size()) - first));
        const auto& context = m_seconds[now].context;
        decisions.push_back(
            {place ? strideAt(*place) : Hertz(0.0),
             {1.0F, logOdds(probabilityOf(place, beliefs[i])), logOdds(probabilityOf(place, cautious[i])), near.chosen,
              near.rival, wide.chosen, wide.rival, context[ContextPlace::heartRate], context[ContextPlace::unlikeBeats],
              context[ContextPlace::artefactSlope], context[ContextPlace::artefactLevel]}});
    }
    extendToStops(decisions, m_seconds);
    return {decisions.begin() + std::ssize(m_closed), decisions.end()};
}

void StrideDecoder::close(std::span<const Decision> decisions) {
    const std::size_t count = decisions.size();
    for (Chain& chain : m_chains) {
        for (const StrideStates& likelihood : std::span(chain.likelihoods).first(count)) {
            chain.prior = predict(chain.prior * likelihood);
        }
        chain.likelihoods.erase(chain.likelihoods.begin(),
                                chain.likelihoods.begin() + static_cast<std::ptrdiff_t>(count));
    }
    m_closed.insert(m_closed.end(), decisions.begin(), decisions.end());
    const auto forgotten = static_cast<std::ptrdiff_t>(m_closed.size() - std::min(m_closed.size(), evidenceReach));
    m_closed.erase(m_closed.begin(), m_closed.begin() + forgotten);
    m_seconds.erase(m_seconds.begin(), m_seconds.begin() + forgotten);
}

void StrideDecoder::withdraw(std::size_t count) {
    m_seconds.resize(m_seconds.size() - count);
    for (Chain& chain : m_chains) {
        chain.likelihoods.resize(chain.likelihoods.size() - count);
    }
}

} // namespace ecgait
