#include "app/train_tracker/modelled_artefacts.h"

#include "app/train_tracker/alterations.h"
#include "core/counting/heart/beat_detector.h"

#include <array>
#include <complex>
#include <utility>

namespace ecgait::training {
namespace {

constexpr double packetPeriod = 73.0 / 130.0;
constexpr double advertisingPeriod = 0.505;
constexpr double broadcastPeriod = 8070.0 / 32768.0;

/// One cycle's waveform as its harmonics, each of which changes from cycle to cycle.
struct Cycle {
    std::array<std::complex<double>, 12> harmonics{};

    [[nodiscard]] Cycle varied(double change, Dice& dice) const {
        Cycle other = *this;
        const double common = std::exp(0.6 * change * dice.normal());
        for (std::complex<double>& harmonic : other.harmonics) {
            harmonic *= common * std::complex{1.0 + change * dice.normal(), change * dice.normal()};
        }
        return other;
    }
    [[nodiscard]] double at(double phase) const {
        const double angle = turn * phase;
        const double twiceCosine = 2.0 * std::cos(angle);
        std::complex<double> rotation = std::polar(1.0, angle);
        std::complex<double> previous = 1.0;
        double sum = 0.0;
        for (const std::complex<double>& harmonic : harmonics) {
            sum += harmonic.real() * rotation.real() - harmonic.imag() * rotation.imag();
            previous = std::exchange(rotation, twiceCosine * rotation - previous);
        }
        return sum;
    }
};

Cycle anyCycle(double decay, double oddShare, Dice& dice) {
    Cycle cycle;
    for (std::size_t i = 0; i < cycle.harmonics.size(); ++i) {
        const double size = std::pow(std::max(static_cast<double>(i + 1), 1.5), -decay) * std::exp(0.6 * dice.normal());
        cycle.harmonics[i] = std::polar(size * (i % 2 == 0 ? oddShare : 1.0), dice.angle());
    }
    return cycle;
}

/// The cycles gone through at each sample.
using Phases = std::vector<double>;

Samples played(const Cycle& usual, const Phases& phases, double change, Dice& dice) {
    Samples signal;
    Cycle now = usual.varied(change, dice);
    Cycle next = usual.varied(change, dice);
    double half = 0.0;
    for (const double phase : phases) {
        if (2.0 * phase >= half + 1.0) {
            half += 1.0;
            now = std::exchange(next, usual.varied(change, dice));
        }
        signal.push_back(static_cast<float>(std::lerp(now.at(phase), next.at(phase), 2.0 * phase - half)));
    }
    return signal;
}

/// The ringing after each heel strike, and the muscles' noise in each step.
void addImpacts(Samples& signal, const Phases& strides, double size, Dice& dice) {
    const double ringing = turn * dice.factorBetween(3.0, 16.0) / perSecond;
    const double fading = std::exp(-1.0 / (perSecond * dice.factorBetween(0.025, 0.15)));
    const double impact = dice.chance(0.55) ? size * dice.factorBetween(0.3, 5.0) : 0.0;
    const double muscles = dice.chance(0.5) ? size * dice.factorBetween(0.1, 1.5) : 0.0;
    const double otherFoot = dice.between(0.4, 1.0);
    const double muscleShift = dice.angle();
    const std::complex<double> rotation = std::polar(fading, ringing);
    std::complex<double> ring;
    double steps = 0.0;
    for (std::size_t i = 0; i < signal.size(); ++i) {
        const double foot = std::fmod(steps, 2.0) < 1.0 ? 1.0 : otherFoot;
        if (2.0 * strides[i] >= steps + 1.0) {
            steps += 1.0;
            ring += impact * foot * std::exp(0.25 * dice.normal());
        }
        ring = std::norm(ring) > 1e-24 ? ring * rotation : 0.0;
        const double tension = muscles > 0.0 ? 1.0 + 0.7 * std::sin(2.0 * turn * strides[i] + muscleShift) : 0.0;
        signal[i] += static_cast<float>(ring.imag() + muscles * tension * dice.normal());
    }
}

/// An electrode that loses contact does so at the same moment of a step, but not in each, and not in the same way.
void addSpikes(Samples& signal, const Phases& strides, double size, Dice& dice) {
    const double chance = dice.between(0.25, 1.0);
    const double spread = dice.between(0.3, 1.0);
    const double width = dice.factorBetween(2.0, 12.0);
    const double bias = dice.between(0.5, 1.0);
    for (std::size_t i = 1; i < signal.size(); ++i) {
        if (std::floor(2.0 * strides[i]) > std::floor(2.0 * strides[i - 1]) && dice.chance(chance)) {
            const double height = size * std::exp(spread * dice.normal()) * (dice.chance(bias) ? 1.0 : -1.0);
            const double centre = 3.0 * width + 3.0 * dice.normal();
            for (std::size_t j = i; j < std::min(i + static_cast<std::size_t>(7.0 * width), signal.size()); ++j) {
                const double distance = (static_cast<double>(j - i) - centre) / width;
                signal[j] += static_cast<float>(height * std::exp(-0.5 * distance * distance));
            }
        }
    }
}

void addUnsteadiness(Samples& signal, double most, Dice& dice) {
    Samples noise(signal.size());
    addNoise(noise, 1.0, 1.0 - dice.factorBetween(0.01, 0.2), dice);
    limitBand(noise, Hertz(0.3), Hertz(dice.factorBetween(3.0, 30.0)));
    add(signal, noise, dice.factorBetween(0.1, most) * gaitBandSize(signal) / gaitBandSize(noise));
}

/// A Gaussian onset and an exponential recovery, in seconds.
struct Pulse {
    double rise = 0.0;
    double fall = 0.0;
    double height = 0.0;
};

void addPulses(Samples& ecg, const std::vector<double>& times, const Pulse& pulse, Dice& dice) {
    const double unsteadiness = dice.between(0.0, 0.3);
    const double change = dice.between(0.0, 0.3);
    Drift size(60.0, dice);
    for (const double time : times) {
        const double height = pulse.height * std::exp(change * size()) * (1.0 + unsteadiness * dice.normal());
        const auto first = static_cast<std::size_t>(std::max(time - 4.0 * pulse.rise, 0.0) * perSecond);
        const auto last =
            static_cast<std::size_t>(std::max(time + 4.0 * pulse.rise + 6.0 * pulse.fall, 0.0) * perSecond);
        for (std::size_t i = first; i < std::min(last, ecg.size()); ++i) {
            const double since = static_cast<double>(i) / perSecond - time;
            const double onset = -0.5 * since * since / (pulse.rise * pulse.rise);
            ecg[i] += static_cast<float>(height * std::exp(since > 0.0 ? std::max(onset, -since / pulse.fall) : onset));
        }
    }
}

std::vector<double> clockTimes(const Samples& ecg, double period, double jitter, Dice& dice) {
    std::vector<double> times{-dice.between(0.0, period)};
    while (times.back() < static_cast<double>(ecg.size()) / perSecond) {
        times.push_back(times.back() + period + jitter * dice.normal());
    }
    return times;
}

std::vector<double> echoTimes(const Samples& ecg, double delay) {
    BeatDetector detector;
    std::vector<double> times = detector.push(ecg);
    if (times.size() < 4) {
        return {};
    }
    // The first echoes are of beats from before the signal.
    for (const double interval = (times[3] - times[0]) / 3.0; times.front() > -delay * perSecond;) {
        times.insert(times.begin(), times.front() - interval);
    }
    for (double& time : times) {
        time = time / perSecond + delay;
    }
    return times;
}

} // namespace

Clip modelledGait(double cadence, std::size_t seconds, Dice& dice) {
    const double jitter = dice.factorBetween(0.008, 0.03);
    const bool hasMetronome = dice.chance(0.07);
    const double wander = hasMetronome ? 0.0 : dice.factorBetween(0.003, 0.025);
    double lead = 0.0; // on the metronome, in steps
    const double changeSecond = dice.chance(0.25) ? dice.between(0.0, static_cast<double>(seconds)) : HUGE_VAL;
    const double laterCadence = std::clamp(cadence * dice.factorBetween(0.8, 1.25), 60.0, 192.0);
    Drift drift(dice.factorBetween(8.0, 60.0), dice);
    Clip clip;
    Phases strides;
    double phase = 0.0;
    double pace = 1.0;
    double stepPace = 1.0;
    for (std::size_t i = 0; i < seconds * perSecond; ++i) {
        const double since = static_cast<double>(i) / perSecond - changeSecond;
        const double now = std::lerp(cadence, laterCadence, std::clamp(since / 3.0, 0.0, 1.0));
        const double before = std::exchange(phase, phase + now * stepPace / 120.0 / perSecond);
        if (std::floor(2.0 * phase) > std::floor(2.0 * before)) {
            pace = 1.0 + wander * drift();
            stepPace = pace + jitter * dice.normal() - 0.3 * lead;
            lead += hasMetronome ? stepPace - 1.0 : 0.0;
        }
        strides.push_back(phase);
        if (i % perSecond == perSecond / 2) {
            clip.labels.push_back(Label::gait(now * pace, 0.03));
        }
    }
    // A slow walk's feet are seldom alike, and its stride is what tells it from a run.
    Cycle cycle = anyCycle(dice.between(0.4, 2.0), dice.factorBetween(0.1, 1.6), dice);
    if (dice.chance(0.2)) {
        cycle.harmonics[0] *= dice.factorBetween(1.5, 6.0);
    }
    clip.ecg = played(cycle, strides, dice.factorBetween(0.08, 0.6), dice);
    addImpacts(clip.ecg, strides, gaitBandSize(clip.ecg), dice);
    if (dice.chance(0.2)) {
        addSpikes(clip.ecg, strides, gaitBandSize(clip.ecg) * dice.factorBetween(3.0, 40.0), dice);
    }
    addUnsteadiness(clip.ecg, 2.0, dice);
    return clip;
}

Samples modelledSwaying(std::size_t seconds, Dice& dice) {
    const bool isSlow = dice.chance(0.6);
    const double rate = isSlow ? dice.factorBetween(0.2, 0.46) : dice.factorBetween(0.4, 1.0);
    const double unsteadiness = isSlow ? dice.factorBetween(0.04, 0.25) : dice.factorBetween(0.15, 0.35);
    Drift pace(perSecond / rate, dice);
    Phases phases(seconds * perSecond);
    double phase = 0.0;
    std::ranges::generate(phases, [&] { return phase += rate / perSecond * std::exp(unsteadiness * pace()); });
    const double decay = dice.between(1.0, 2.5);
    const Cycle cycle = anyCycle(decay, 1.0, dice);
    Samples signal = played(cycle, phases, dice.factorBetween(0.15, 0.6), dice);
    const double muscles = dice.factorBetween(0.05, 3.0) * gaitBandSize(signal);
    for (std::size_t i = 0; i < signal.size(); ++i) {
        signal[i] += static_cast<float>(muscles * (1.0 + 0.8 * std::sin(turn * phases[i])) * dice.normal());
    }
    addUnsteadiness(signal, 1.0, dice);
    return signal;
}

Samples modelledTremor(std::size_t seconds, Dice& dice) {
    const bool isMachine = dice.chance(0.75);
    const double rate = isMachine ? dice.factorBetween(0.7, 14.0) : dice.between(3.6, 9.0);
    const double unsteadiness = isMachine ? dice.between(0.0, 0.001) : dice.factorBetween(0.01, 0.1);
    Cycle cycle = anyCycle(dice.between(0.5, 3.0), 1.0, dice);
    for (std::size_t i = 1; i < cycle.harmonics.size(); ++i) {
        cycle.harmonics[i] *= rate * static_cast<double>(i + 1) < 20.0 && dice.chance(0.6) ? 1.0 : 0.0;
    }
    Drift pace(perSecond, dice);
    Samples signal(seconds * perSecond);
    double phase = 0.0;
    for (float& value : signal) {
        value = static_cast<float>(cycle.at(phase += rate / perSecond * (1.0 + unsteadiness * pace())));
    }
    return signal;
}

Samples modelledLostContact(std::size_t seconds, Dice& dice) {
    Samples signal(seconds * perSecond);
    addNoise(signal, 1.0, 1.0 - dice.factorBetween(0.005, 1.0), dice);
    const double burstiness = dice.chance(0.3) ? 0.0 : dice.between(0.8, 2.0);
    const bool isOneSided = dice.chance(0.4);
    Drift size(dice.factorBetween(10.0, 150.0), dice);
    for (float& value : signal) {
        value = (isOneSided ? std::abs(value) : value) * static_cast<float>(std::exp(burstiness * size()));
    }
    return signal;
}

Samples shuffled(const Samples& artefact, std::size_t seconds, Dice& dice) {
    constexpr std::size_t fade = 20;
    const double pauses = dice.between(0.0, 0.7);
    Samples signal(seconds * perSecond);
    for (std::size_t first = 0; first < signal.size();) {
        const std::size_t length = 40 + dice.below(120);
        const std::size_t from = dice.below(artefact.size() - length);
        const auto gain = static_cast<float>(dice.chance(pauses) ? 0.1 : dice.normal());
        for (std::size_t i = 0; i < length && first + i < signal.size(); ++i) {
            signal[first + i] +=
                gain * std::min(1.0F, static_cast<float>(std::min(i, length - i)) / fade) * artefact[from + i];
        }
        first += length - fade;
    }
    return signal;
}

void addUsualRadio(Samples& ecg, double qrsHeight, Dice& dice) {
    addPulses(ecg, clockTimes(ecg, packetPeriod, 0.0, dice), {0.025, 0.12, -0.1 * qrsHeight}, dice);
    addPulses(ecg, clockTimes(ecg, advertisingPeriod, 0.003, dice), {0.025, 0.12, -0.1 * qrsHeight}, dice);
}

void addAnyRadio(Samples& ecg, double qrsHeight, Dice& dice) {
    const double rise = dice.factorBetween(0.008, 0.11);
    const double fall = dice.factorBetween(0.02, 0.2);
    const double height = qrsHeight * dice.factorBetween(0.02, 0.45) * dice.sign();
    // A rate that was worked out from time stamps is a little off.
    const double clock = dice.chance(0.3) ? dice.between(0.9988, 1.0012) : 1.0;
    const auto addTrain = [&](double chance, double period, double jitter) {
        if (dice.chance(chance)) {
            addPulses(ecg, clockTimes(ecg, clock * period, jitter, dice),
                      {rise, fall, height * dice.factorBetween(0.5, 1.5)}, dice);
        }
    };
    if (dice.chance(0.6)) {
        std::vector<double> times = echoTimes(ecg, dice.between(3.0, 6.0));
        const Pulse pulse{dice.factorBetween(0.007, 0.02), dice.factorBetween(0.08, 0.3),
                          height * dice.factorBetween(0.4, 1.2)};
        addPulses(ecg, times, pulse, dice);
        const double gap = dice.between(0.04, 0.18);
        std::ranges::transform(times, times.begin(), [gap](double time) { return time - gap; });
        addPulses(ecg, times, {pulse.rise, pulse.fall, 0.6 * pulse.height}, dice);
    }
    addTrain(0.92, packetPeriod, 0.0);
    const double advertising = advertisingPeriod * (1.0 + 0.001 * dice.normal());
    addTrain(0.75, advertising, dice.factorBetween(0.0015, 0.007));
    if (dice.chance(0.55)) {
        const std::vector<double> times = clockTimes(ecg, clock * broadcastPeriod, 0.0, dice);
        addPulses(ecg, times, {dice.factorBetween(0.008, 0.04), fall, height * dice.factorBetween(0.15, 1.0)}, dice);
    }
    // Packets of other streams, and of other belts, come at any rate.
    if (dice.chance(0.25)) {
        const std::vector<double> times = clockTimes(ecg, dice.factorBetween(0.15, 1.6), 0.0, dice);
        addPulses(ecg, times, {dice.factorBetween(0.006, 0.025), fall, 0.6 * height}, dice);
    }
}

} // namespace ecgait::training
