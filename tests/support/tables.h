#pragma once

#include "tests/support/reading.h"
#include "tests/support/testing.h"

#include <fmt/core.h>

namespace ecgait::test {

/// Whole microvolts of a made-up ECG at 250 Hz, with 75 beats a minute.
[[nodiscard]] inline int microvoltsAt(int sample) {
    const double time = sample / 250.0;
    const double beat = std::exp(-std::pow((std::fmod(time, 0.8) - 0.4) / 0.015, 2));
    return static_cast<int>(std::lround(1200.0 * beat + 200.0 * sine(0.9, time) + 3.0 * noiseAt(time)));
}

/// `row` gets each sample's number and its microvolts.
[[nodiscard]] inline std::string linesOf(std::string text, const std::function<std::string(int, int)>& row,
                                         int count = 3000) {
    for (int i = 0; i < count; ++i) {
        text += row(i, microvoltsAt(i));
    }
    return text;
}

/// That the ECG is those microvolts times `factor`, at 250 Hz and without a gap.
inline void checkMadeUpEcg(const Recording& recording, double factor = 0.001, std::size_t count = 3000) {
    REQUIRE(recording.ecg.size() == 1);
    const SampleBlock& ecg = recording.ecg[0];
    CHECK(ecg.rate.count() == near(250.0, 0.25));
    REQUIRE(ecg.size() == count);
    std::vector<float> wanted(count);
    std::ranges::generate(wanted, [&, i = 0]() mutable { return static_cast<float>(factor * microvoltsAt(i++)); });
    CHECK(largestDifference(ecg.values, wanted) < 0.01 * std::abs(factor));
}

} // namespace ecgait::test
