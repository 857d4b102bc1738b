#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

namespace ecgait::training {

constexpr double turn = 2.0 * std::numbers::pi;

/// Random numbers that are the same with every standard library, whose distributions differ.
class Dice {
public:
    explicit Dice(std::size_t seed) : m_engine(seed) {}

    [[nodiscard]] double between(double low, double high) {
        return low + (high - low) * static_cast<double>(m_engine() >> 11U) * 0x1p-53;
    }
    /// Nearly: a sum of four uniform numbers.
    [[nodiscard]] double normal() {
        const std::uint64_t bits = m_engine();
        const auto part = [bits](unsigned shift) { return static_cast<double>((bits >> shift) & 0xFFFFU); };
        return ((part(0) + part(16) + part(32) + part(48)) / 65535.0 - 2.0) * std::numbers::sqrt3;
    }
    [[nodiscard]] double factorBetween(double low, double high) {
        return std::exp(between(std::log(low), std::log(high)));
    }
    [[nodiscard]] double angle() { return between(0.0, turn); }
    [[nodiscard]] double sign() { return chance(0.5) ? 1.0 : -1.0; }
    [[nodiscard]] bool chance(double probability) { return between(0.0, 1.0) < probability; }
    [[nodiscard]] std::size_t below(std::size_t count) { return m_engine() % count; }

private:
    std::mt19937_64 m_engine;
};

/// A random walk that keeps returning to 0, with a standard deviation of 1.
class Drift {
public:
    /// It forgets in about `steps` calls.
    Drift(double steps, Dice& dice) : m_kept(std::exp(-1.0 / steps)), m_value(dice.normal()), m_dice(&dice) {}

    double operator()() { return m_value = m_kept * m_value + std::sqrt(1.0 - m_kept * m_kept) * m_dice->normal(); }

private:
    double m_kept;
    double m_value;
    Dice* m_dice;
};

} // namespace ecgait::training
