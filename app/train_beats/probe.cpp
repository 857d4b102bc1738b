// Lets the training script run the detector with weights of its own, and see what the network is shown.
#include "core/counting/heart/beat_search.h"
#include "core/counting/heart/qrs_network.h"
#include "core/signal/filters/resampler.h"

namespace {

using Receiver = void (*)(const void* values, std::size_t bytes);

template <typename T> void hand(const std::vector<T>& values, Receiver receiver) {
    receiver(values.data(), values.size() * sizeof(T));
}

} // namespace

extern "C" {

std::size_t layerWidth(std::size_t layer) { return layer < ecgait::qrsLayers.size() ? ecgait::qrsLayers[layer] : 0; }

void resampleForBeats(const float* ecg, std::size_t size, double rate, Receiver receiver) {
    ecgait::Resampler resampler(ecgait::Hertz(rate), ecgait::beatRate);
    std::vector<float> resampled;
    resampler.push({ecg, size}, resampled);
    resampler.finish(resampled);
    hand(resampled, receiver);
}

/// Hands over the beats, and then a row for each peak: its sample, its evidence and its features.
void searchBeats(const float* ecg, std::size_t size, const float* weights, Receiver receiver) {
    std::vector<float> rows;
    ecgait::BeatSearch search([&](const ecgait::QrsPeak& peak, const ecgait::QrsFeatures& features) {
        const float evidence = ecgait::qrsEvidence(features, ecgait::QrsWeights(weights, ecgait::qrsWeightCount));
        rows.insert(rows.end(), {static_cast<float>(peak.sample), evidence});
        rows.insert(rows.end(), features.begin(), features.end());
        return evidence;
    });
    std::vector<double> beats = search.push({ecg, size});
    std::ranges::copy(search.finish(), std::back_inserter(beats));
    hand(beats, receiver);
    hand(rows, receiver);
}
}
