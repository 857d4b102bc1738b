#include "app/train_tracker/alterations.h"

#include "core/counting/heart/beat_detector.h"
#include "core/counting/tracker/line_spectrum.h"
#include "core/signal/filters/resampler.h"
#include "core/signal/statistics.h"

namespace ecgait::training {
namespace {

double valueAt(const Samples& signal, double place) {
    const double limited = std::clamp(place, 1.0, static_cast<double>(signal.size()) - 3.0);
    const auto i = static_cast<std::size_t>(limited);
    const double after = limited - static_cast<double>(i);
    const double bend = (signal[i - 1] - signal[i] - signal[i + 1] + signal[i + 2]) / 4.0;
    return std::lerp(signal[i], signal[i + 1], after) - after * (1.0 - after) * bend;
}

} // namespace

Clip spedUp(const Clip& clip, double speed) {
    Clip result;
    Resampler resampler(Hertz(beatRate.count() * speed), beatRate);
    resampler.push(clip.ecg, result.ecg);
    resampler.finish(result.ecg);
    for (std::size_t second = 0; second < result.ecg.size() / perSecond; ++second) {
        const auto original = static_cast<std::size_t>((static_cast<double>(second) + 0.5) * speed);
        const Label& label = clip.labels[std::min(original, clip.labels.size() - 1)];
        result.labels.push_back({label.mayRest, label.slowest * speed, label.fastest * speed});
    }
    result.ecg.resize(result.labels.size() * perSecond);
    return result;
}

void limitBand(Samples& ecg, Hertz low, Hertz high) {
    const auto shareFor = [](Hertz corner) { return static_cast<float>(1.0 - std::exp(-turn * (corner / beatRate))); };
    const float lowShare = shareFor(low);
    const float highShare = shareFor(high);
    for (int order = 0; order < 2; ++order) {
        float baseline = ecg.front();
        float smooth = 0.0F;
        for (float& value : ecg) {
            baseline += lowShare * (value - baseline);
            value = smooth += highShare * (value - baseline - smooth);
        }
    }
}

void addNoise(Samples& ecg, double deviation, double colour, Dice& dice) {
    double noise = 0.0;
    for (float& value : ecg) {
        noise = colour * noise + std::sqrt(1.0 - colour * colour) * dice.normal();
        value += static_cast<float>(deviation * noise);
    }
}

void add(Samples& sum, const Samples& other, double gain) {
    for (std::size_t i = 0; i < std::min(sum.size(), other.size()); ++i) {
        sum[i] += static_cast<float>(gain) * other[i];
    }
}

double gaitBandSize(Samples signal) {
    limitBand(signal, Hertz(1.0), Hertz(15.0));
    return std::max(typicalSize(signal), 1e-12F);
}

Samples retimed(const Samples& ecg, std::span<const double> beats, const HeartCourse& course, std::size_t seconds,
                Dice& dice) {
    constexpr double qrs = 11.0; // in samples, to either side
    const double meanInterval = (beats.back() - beats.front()) / static_cast<double>(beats.size() - 1);
    const double ownBpm = 60.0 * perSecond / meanInterval;
    const double variability = dice.between(0.05, 1.0);
    const double lag = dice.factorBetween(8.0, 50.0);
    const double growth = dice.between(-1.0, 1.5);
    const double tGain = dice.factorBetween(0.7, 2.0);
    const double unsteadiness = dice.factorBetween(0.002, 0.025);
    Drift wander(25.0, dice);
    Samples result;
    double start = 0.0;
    double offset = 0.0;
    double laggingSpeed = 0.0;
    for (std::size_t beat = dice.below(beats.size() - 1); result.size() < seconds * perSecond; ++beat) {
        if (beat + 1 == beats.size()) {
            offset += valueAt(ecg, beats.back()) - valueAt(ecg, beats.front());
            beat = 0;
        }
        const double since = std::max(start / perSecond - course.changeSecond, 0.0);
        const double bpm =
            std::lerp(course.toBpm, course.fromBpm, std::exp(-since / lag)) * (1.0 + unsteadiness * wander());
        const double speed = std::clamp(bpm / ownBpm, 0.7, 2.6);
        laggingSpeed = laggingSpeed > 0.0 ? std::lerp(laggingSpeed, speed, 0.06) : speed;
        const double own = beats[beat + 1] - beats[beat];
        const double interval = std::max(meanInterval / speed * std::pow(own / meanInterval, variability), 3.0 * qrs);
        const double squeeze = std::clamp(1.0 - std::sqrt(laggingSpeed) / speed, -0.5, 0.6);
        const double gain = tGain * std::pow(laggingSpeed * ownBpm / course.fromBpm, growth);
        const double first = valueAt(ecg, beats[beat] + qrs);
        const double last = valueAt(ecg, beats[beat + 1] - qrs);
        for (double place = static_cast<double>(result.size()) - start; place < interval; place += 1.0) {
            const double share = std::clamp((place - qrs) / (interval - 2.0 * qrs), 0.0, 1.0);
            const double warped = share - squeeze * std::sin(turn * share) / turn;
            const double value =
                valueAt(ecg, beats[beat] + place + warped * (own - 2.0 * qrs) - share * (interval - 2.0 * qrs));
            const double swell =
                (gain - 1.0) * std::sin(turn * share / 2.0) * (value - std::lerp(first, last, 0.5 + share / 2.0));
            result.push_back(static_cast<float>(value + swell + (offset *= 0.999)));
        }
        start += interval;
    }
    result.resize(seconds * perSecond);
    return result;
}

void addBreathing(Samples& ecg, Dice& dice) {
    // A ventilator, or a runner who has just stopped, keeps a very steady pace.
    const double rate = dice.factorBetween(0.15, 0.8);
    const double unsteadiness = dice.factorBetween(0.004, 0.2);
    const double depth = dice.between(0.02, 0.2);
    const double bend = dice.factorBetween(0.02, 0.6);
    const double sway = dice.factorBetween(0.002, 0.2);
    const double overtone = dice.between(0.0, 0.5);
    const double shift = dice.angle();
    const std::size_t lag = 1 + dice.below(8);
    Drift pace(3.0 * perSecond, dice);
    double angle = 0.0;
    double baseline = ecg.front();
    for (std::size_t i = 0; i < ecg.size(); ++i) {
        angle += turn * rate / perSecond * (1.0 + unsteadiness * pace());
        baseline += 0.01 * (ecg[i] - baseline);
        const double breath = std::sin(angle + overtone * std::sin(angle + shift));
        const double change = (ecg[std::min(i + lag, ecg.size() - 1)] - ecg[i]) / std::sqrt(static_cast<double>(lag));
        ecg[i] +=
            static_cast<float>(breath * (depth * (ecg[i] - baseline) + sway) + bend * std::sin(angle + shift) * change);
    }
}

void saturate(Samples& ecg, double share) {
    const float low = quantile(ecg, share);
    const float high = quantile(ecg, 1.0 - share);
    for (float& value : ecg) {
        value = std::clamp(value, low, high);
    }
}

} // namespace ecgait::training
