#include "core/signal/noise.h"
#include "core/signal/statistics.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

std::vector<float> draw(std::uint32_t seed, int pair, std::int64_t first = 0) {
    const NoiseStream stream(seed, pair);
    std::vector<float> values(50000);
    std::ranges::generate(values, [&] { return static_cast<float>(stream.at(first++)); });
    return values;
}

} // namespace

TEST_CASE("the noise is white and Gaussian") {
    const std::vector<float> noise = draw(1, 0);
    CHECK(mean(noise) == near(0.0, 0.02));
    CHECK(standardDeviation(noise) == near(1.0, 0.02));
    CHECK(quantile(noise, 0.975) == near(1.96, 0.05));
    CHECK(correlation(noise, draw(1, 0, 1)) == near(0.0, 0.02));
}

TEST_CASE("neighbouring seeds and members share no noise") {
    CHECK(correlation(draw(1, 0), draw(1, 1)) == near(0.0, 0.02));
    CHECK(correlation(draw(1, 1), draw(2, 0)) == near(0.0, 0.02));
}

} // namespace ecgait::test
