#include "core/counting/published/imf_counter.h"
#include "core/signal/conditioner.h"
#include "tests/support/testing.h"

namespace ecgait::test {

TEST_CASE("a recording is cut into minutes, and a short remainder joins the last") {
    CHECK(cutIntoWindows({0s, 9s}).empty());
    CHECK(cutIntoWindows({0s, 149s}) == std::vector<TimeSpan>{{0s, 60s}, {60s, 149s}});
    CHECK(cutIntoWindows({0s, 150s}) == std::vector<TimeSpan>{{0s, 60s}, {60s, 120s}, {120s, 150s}});
}

TEST_CASE("the moving average hides a ripple and keeps the peaks in place") {
    const SampleBlock gait =
        sampled(imfRate, {0s, 10s}, [](double time) { return sine(1, time) + 0.2 * sine(25, time); });
    const std::vector<double> peaks = smoothedPeaks(gait.values, 32);
    REQUIRE(peaks.size() == 10);
    CHECK(peaks[3] == near(650.0, 1.0));
    CHECK(smoothedPeaks(gait.values, 1).size() > 200);
}

TEST_CASE("THS5's scale is a minute of counts, whatever the length and the unit") {
    SampleBlock ecg = simulate(4.5, 30s).recording.ecg.front();
    WorkerPool pool;
    const AnalysisSettings settings{.eemd = {.ensemble = 10}};
    const ImfWindow window = analyseImfWindow(ecg, settings, pool);
    const Spectrum unscaled = magnitudeSpectrum(window.decomposition.imf(7), imfRate);
    const SpectralPeak peak = window.selection.imf7Peak;
    CHECK(peak.magnitude == Approx(2.0 * 655.0 * unscaled.magnitudes[peak.bin]));
    ecg.unit = Unit::Counts;
    CHECK(analyseImfWindow(ecg, settings, pool).selection.imf7Peak.magnitude == Approx(peak.magnitude / 655.0));
}

TEST_CASE("the selection counts a simulated run at any rate, at two steps a peak") {
    const Simulation run = simulate(7.2, 60s);
    const Signal ecg = conditioned(run.recording.ecg, {0s, 60s}, Hertz(GENERATE(130.0, 200.0, 512.0)));
    WorkerPool pool;
    ImfWindows windows(std::make_shared<Signal>(ecg));
    const ImfCounts counts = countByImfs(windows, {0s, 60s}, {.eemd = {.ensemble = 20}}, pool);
    const std::vector<Seconds>& steps = counts.steps[Method::ImfSelect].times;
    CHECK(steps.size() == near(static_cast<double>(run.steps.size()), 4.0));
    CHECK(steps.size() % 2 == 0);
    CHECK(std::ranges::is_sorted(steps));
    CHECK(steps == counts.steps[counts.windows.at(0).selection.imf() == 6 ? Method::Imf6 : Method::Imf7].times);
}

} // namespace ecgait::test
