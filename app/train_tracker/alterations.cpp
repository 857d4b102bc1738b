#include "app/train_tracker/alterations.h"

#include "core/counting/heart/beat_detector.h"
#include "core/counting/tracker/beat_canceller.h"
#include "core/signal/resampler.h"
#include "core/signal/statistics.h"

#include <numbers>

namespace ecgait::training {
namespace {

std::vector<float> resampled(const std::vector<float>& values, Hertz from, Hertz to) {
    std::vector<float> output;
    Resampler resampler(from, to);
    resampler.push(values, output);
    resampler.finish(output);
    return output;
}

} // namespace

Clip hurried(const Clip& clip, double speed) {
    Clip result{resampled(clip.ecg, Hertz(beatRate.count() * speed), beatRate), {}};
    for (std::size_t second = 0; second < result.ecg.size() / samplesIn(Seconds(1.0), beatRate); ++second) {
        const auto original = static_cast<std::size_t>((static_cast<double>(second) + 0.5) * speed);
        const Label& label = clip.labels[std::min(original, clip.labels.size() - 1)];
        result.labels.push_back({label.mayRest, label.slowest * speed, label.fastest * speed});
    }
    return result;
}

void passThroughRate(std::vector<float>& ecg, Hertz rate) {
    const std::size_t size = ecg.size();
    ecg = resampled(resampled(ecg, beatRate, rate), rate, beatRate);
    ecg.resize(size, ecg.back());
}

void limitBand(std::vector<float>& ecg, Hertz low, Hertz high) {
    const auto shareFor = [](Hertz corner) {
        return static_cast<float>(1.0 - std::exp(-2.0 * std::numbers::pi * (corner / beatRate)));
    };
    for (int order = 0; order < 2; ++order) {
        float baseline = ecg.front();
        float smooth = 0.0F;
        for (float& value : ecg) {
            baseline += shareFor(low) * (value - baseline);
            value = smooth += shareFor(high) * (value - baseline - smooth);
        }
    }
}

void addNoise(std::vector<float>& ecg, double deviation, double colour, Dice& dice) {
    double noise = 0.0;
    for (float& value : ecg) {
        noise = colour * noise + std::sqrt(1.0 - colour * colour) * dice.normal();
        value += static_cast<float>(deviation * noise);
    }
}

Separated separate(const std::vector<float>& ecg) {
    BeatDetector detector;
    std::vector<double> beats = detector.push(ecg);
    std::ranges::copy(detector.finish(), std::back_inserter(beats));
    History<float> slope;
    for (std::size_t i = 0; i < ecg.size(); ++i) {
        slope.push(ecg[i] - ecg[std::max<std::size_t>(i, 1) - 1]);
    }
    History<float> rest = slope;
    const std::vector<CancelledBeat> cancelled = BeatCanceller().cancel(beats, slope, rest);
    Separated parts{{},
                    cancelled.empty() ? standardDeviation(ecg) : cancelled.back().height,
                    60.0 * beatRate.count() * static_cast<double>(std::max<std::size_t>(beats.size(), 1)) /
                        static_cast<double>(ecg.size())};
    float level = 0.0F;
    for (const float value : rest.between(0, rest.last())) {
        parts.artefact.push_back(level = 0.99F * level + value);
    }
    return parts;
}

} // namespace ecgait::training
