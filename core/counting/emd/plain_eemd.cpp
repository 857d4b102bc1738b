#include "core/counting/emd/plain_eemd.h"

#include "core/counting/emd/extrema.h"
#include "core/signal/noise.h"
#include "core/signal/statistics.h"

namespace ecgait {
namespace {

using Samples = std::vector<double>;

Samples envelope(Envelope side, std::vector<Knot> knots, const Samples& signal) {
    Knot first{0.0, signal.front()};
    Knot last{static_cast<double>(signal.size() - 1), signal.back()};
    if (knots.size() >= 2) {
        first.value = envelopeEnd(side, first, knots[0], knots[1]);
        last.value = envelopeEnd(side, last, knots.back(), knots[knots.size() - 2]);
    }
    knots.insert(knots.begin(), first);
    knots.push_back(last);
    return naturalSpline(knots);
}

/// Subtracts the mean of the two envelopes, unless the signal is only a trend.
bool sift(Samples& signal) {
    const Extrema extrema = findExtrema(signal);
    if (extrema.maxima.size() + extrema.minima.size() < fewestExtremaToSift) {
        return false;
    }
    const Samples upper = envelope(Envelope::Upper, extrema.maxima, signal);
    const Samples lower = envelope(Envelope::Lower, extrema.minima, signal);
    for (std::size_t i = 0; i < signal.size(); ++i) {
        signal[i] -= (upper[i] + lower[i]) / 2.0;
    }
    return true;
}

void removeImf(Samples& rest, int sifts) {
    Samples imf = rest;
    int done = 0;
    while (done < sifts && sift(imf)) {
        ++done;
    }
    if (done > 0) {
        std::ranges::transform(rest, imf, rest.begin(), std::minus());
    }
}

/// Decomposes one member of the ensemble, and adds what it has left on each grid to the sums.
void addEmd(Samples rest, int sifts, std::span<const SiftGrid> grids, std::vector<Samples>& sums) {
    for (std::size_t number = 0; number < grids.size(); ++number) {
        const SiftGrid& grid = grids[number];
        if (number > 0) {
            removeImf(rest, sifts);
        }
        for (std::size_t i = 0; grid.halved && i < grid.samples; ++i) {
            rest[i] = rest[grid.offset + 2 * i];
        }
        rest.resize(grid.samples);
        std::ranges::transform(sums[number], rest, sums[number].begin(), std::plus());
    }
}

} // namespace

Decomposition plainEemd(std::span<const float> signal, const EemdSettings& settings, std::int64_t firstSample,
                        SiftRate rate) {
    const double noiseSize = settings.noise * standardDeviation(signal);
    const std::vector<SiftGrid> grids = siftGrids(signal.size(), firstSample, settings, rate);
    std::vector<Samples> sums;
    sums.reserve(grids.size());
    for (const SiftGrid& grid : grids) {
        sums.emplace_back(grid.samples);
    }
    for (int member = 0; member < settings.ensemble; ++member) {
        const NoiseStream noise(settings.seed, member / 2);
        const double gain = member % 2 == 0 ? noiseSize : -noiseSize;
        Samples noisy(signal.begin(), signal.end());
        for (std::size_t i = 0; i < noisy.size(); ++i) {
            noisy[i] += gain * noise.at(firstSample + static_cast<std::int64_t>(i));
        }
        addEmd(noisy, settings.sifts, grids, sums);
    }
    return decompositionOf(signal, std::move(sums), grids, 1.0 / settings.ensemble);
}

} // namespace ecgait
