#include "core/emd/plain_eemd.h"

#include "core/emd/extrema.h"
#include "core/emd/noise.h"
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

/// Decomposes one member of the ensemble and adds its IMFs to the sums.
void addEmd(Samples rest, int sifts, std::vector<Samples>& sums) {
    for (Samples& sum : sums) {
        Samples imf = rest;
        int done = 0;
        while (done < sifts && sift(imf)) {
            ++done;
        }
        if (done == 0) {
            return;
        }
        for (std::size_t i = 0; i < imf.size(); ++i) {
            sum[i] += imf[i];
            rest[i] -= imf[i];
        }
    }
}

} // namespace

Decomposition plainEemd(std::span<const float> signal, const EemdSettings& settings, std::int64_t firstSample) {
    const double noiseSize = settings.noise * standardDeviation(signal);
    std::vector<Samples> sums(static_cast<std::size_t>(settings.imfs), Samples(signal.size()));
    for (int member = 0; member < settings.ensemble; ++member) {
        const NoiseStream noise(settings.seed, member / 2);
        const double gain = member % 2 == 0 ? noiseSize : -noiseSize;
        Samples noisy(signal.begin(), signal.end());
        for (std::size_t i = 0; i < noisy.size(); ++i) {
            noisy[i] += gain * noise.at(firstSample + static_cast<std::int64_t>(i));
        }
        addEmd(noisy, settings.sifts, sums);
    }

    Decomposition result{{}, {signal.begin(), signal.end()}};
    for (const Samples& sum : sums) {
        std::vector<float>& imf = result.imfs.emplace_back(signal.size());
        for (std::size_t i = 0; i < imf.size(); ++i) {
            imf[i] = static_cast<float>(sum[i] / settings.ensemble);
            result.residue[i] -= imf[i];
        }
    }
    return result;
}

} // namespace ecgait
