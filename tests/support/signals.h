#pragma once

#include "core/signal/recording.h"

#include <functional>
#include <span>

namespace ecgait::test {

using namespace std::chrono_literals;

[[nodiscard]] double sine(double hz, double time);
[[nodiscard]] SampleBlock sampled(Hertz rate, TimeSpan span, const std::function<double(double)>& signal);
/// An accelerometer, turned at an angle, whose magnitude in g is `magnitude`.
[[nodiscard]] SampleBlock accelerometer(Hertz rate, TimeSpan span, const std::function<double(double)>& magnitude);
/// Gaussian, with a standard deviation of 1.
[[nodiscard]] double noiseAt(double time);

[[nodiscard]] double correlation(std::span<const float> first, std::span<const float> second);
[[nodiscard]] double largestDifference(std::span<const float> first, std::span<const float> second);

struct Simulation {
    Recording recording;
    std::vector<Seconds> steps;
    std::vector<Seconds> beats;
};

struct Stretch {
    double kmh;
    Seconds length;
};

[[nodiscard]] Simulation simulate(const std::vector<Stretch>& stretches);
[[nodiscard]] inline Simulation simulate(double kmh, Seconds length) { return simulate({{kmh, length}}); }
/// Cuts a hole into a signal of one segment.
[[nodiscard]] Signal withGap(const Signal& track, TimeSpan gap);

} // namespace ecgait::test
