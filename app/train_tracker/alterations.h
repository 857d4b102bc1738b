#pragma once

#include "app/train_tracker/corpus.h"
#include "core/signal/noise.h"

namespace ecgait::training {

/// Random numbers that are the same with every standard library.
class Dice {
public:
    explicit Dice(std::size_t seed) : m_noise(static_cast<std::uint32_t>(seed), 0) {}

    [[nodiscard]] double normal() { return m_noise.at(m_draws++); }
    [[nodiscard]] double between(double low, double high) {
        return std::lerp(low, high, 0.5 * std::erfc(normal() / std::sqrt(2.0)));
    }
    [[nodiscard]] double factorBetween(double low, double high) {
        return std::exp(between(std::log(low), std::log(high)));
    }
    [[nodiscard]] bool chance(double probability) { return between(0.0, 1.0) < probability; }
    [[nodiscard]] std::size_t below(std::size_t count) {
        return std::min(count - 1, static_cast<std::size_t>(between(0.0, static_cast<double>(count))));
    }

private:
    NoiseStream m_noise;
    std::int64_t m_draws = 0;
};

/// Heart and gait alike.
[[nodiscard]] Clip hurried(const Clip& clip, double speed);
/// There and back again.
void passThroughRate(std::vector<float>& ecg, Hertz rate);
/// As a belt's amplifier would: second order, and not linear in phase.
void limitBand(std::vector<float>& ecg, Hertz low, Hertz high);
/// `colour` runs from 0, white, to nearly 1, drifting.
void addNoise(std::vector<float>& ecg, double deviation, double colour, Dice& dice);

struct Separated {
    std::vector<float> artefact;
    double qrsHeight = 0.0;
    double heartBpm = 0.0;
};

/// What is left without the heart.
[[nodiscard]] Separated separate(const std::vector<float>& ecg);

} // namespace ecgait::training
