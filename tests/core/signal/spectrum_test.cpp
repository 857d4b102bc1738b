#include "core/signal/spectrum.h"
#include "tests/support/testing.h"

namespace ecgait::test {

TEST_CASE("a sine shows at its frequency, unnormalised, and an offset does not count") {
    const SampleBlock block =
        sampled(Hertz(200.0), {0s, 60s}, [](double time) { return 9.0 + 2.0 * sine(0.75, time); });
    const SpectralPeak peak = magnitudeSpectrum(block.values, block.rate).highestBetween(Hertz(0.0), Hertz(100.0));
    CHECK(peak.frequency.count() == Approx(0.75));
    CHECK(peak.magnitude == near(12000.0, 1.0));
}

} // namespace ecgait::test
