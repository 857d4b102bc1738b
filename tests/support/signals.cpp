#include "tests/support/signals.h"

#include "core/signal/statistics.h"
#include "core/sources/simulated_belt.h"

#include <algorithm>
#include <numbers>

namespace ecgait::test {

double sine(double hz, double time) { return std::sin(2.0 * std::numbers::pi * hz * time); }

double noiseAt(double time) { return NoiseStream(77, 0).at(std::llround(time * 1e5)); }

SampleBlock sampled(Hertz rate, TimeSpan span, const std::function<double(double)>& signal) {
    SampleBlock block{Stream::Ecg, Unit::Millivolts, span.start, rate, {}};
    for (std::size_t i = 0; i < samplesIn(span.length(), rate); ++i) {
        block.values.push_back(static_cast<float>(signal(block.timeOf(static_cast<double>(i)).count())));
    }
    return block;
}

SampleBlock accelerometer(Hertz rate, TimeSpan span, const std::function<double(double)>& magnitude) {
    SampleBlock block{Stream::Acceleration, Unit::G, span.start, rate, {}};
    for (const float value : sampled(rate, span, magnitude).values) {
        block.values.insert(block.values.end(), {0.36F * value, -0.8F * value, 0.48F * value});
    }
    return block;
}

double correlation(std::span<const float> first, std::span<const float> second) {
    const double firstMean = mean(first);
    const double secondMean = mean(second);
    double sum = 0.0;
    for (std::size_t i = 0; i < first.size(); ++i) {
        sum += (first[i] - firstMean) * (second[i] - secondMean);
    }
    return sum / static_cast<double>(first.size()) / standardDeviation(first) / standardDeviation(second);
}

double largestDifference(std::span<const float> first, std::span<const float> second) {
    double largest = first.size() == second.size() ? 0.0 : HUGE_VAL;
    for (std::size_t i = 0; i < std::min(first.size(), second.size()); ++i) {
        const double difference = std::abs(first[i] - second[i]);
        largest = std::isnan(difference) ? HUGE_VAL : std::max(largest, difference);
    }
    return largest;
}

Simulation simulate(const std::vector<Stretch>& stretches) {
    Simulation simulation;
    SampleBlock& ecg = simulation.recording.ecg.emplace_back(
        SampleBlock{Stream::Ecg, Unit::Millivolts, {}, SimulatedBelt::ecgRate, {}});
    SampleBlock& acceleration = simulation.recording.acceleration.emplace_back(
        SampleBlock{Stream::Acceleration, Unit::G, {}, SimulatedBelt::accelerationRate, {}});
    SimulatedBelt belt(stretches.front().kmh);
    for (const Stretch& stretch : stretches) {
        belt.setSpeed(stretch.kmh);
        for (const std::size_t end = ecg.size() + samplesIn(stretch.length, ecg.rate); ecg.size() < end;) {
            const SimulatedBelt::Tick tick = belt.next();
            std::ranges::copy(tick.ecg.values, std::back_inserter(ecg.values));
            std::ranges::copy(tick.acceleration.values, std::back_inserter(acceleration.values));
            std::ranges::copy(tick.steps, std::back_inserter(simulation.steps));
            std::ranges::copy(tick.beats, std::back_inserter(simulation.beats));
        }
    }
    return simulation;
}

Signal withGap(const Signal& track, TimeSpan gap) {
    const SampleBlock& run = track.front();
    return {run.slice({run.start, gap.start}), run.slice({gap.end, run.end()})};
}

} // namespace ecgait::test
