#include "core/signal/filters/wavelet.h"
#include "tests/support/testing.h"

#include <rapidcheck/catch.h>

namespace ecgait::test {

TEST_CASE("the wavelet transform has the coefficients of PyWavelets, at the ends too") {
    // pywt.wavedec([3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5], "db4", level=2)
    const WaveletTransform transform(std::vector<double>{3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5}, 2);
    const auto like = [](const std::vector<double>& values) {
        return Catch::Matchers::Approx(values).epsilon(0.0).margin(1e-7);
    };
    CHECK_THAT(transform.approximation,
               like({6.73750432, 4.20984151, 8.43462282, 5.47636895, 4.74187844, 10.25460517, 8.68691633, 7.70909507}));
    CHECK_THAT(transform.details[1], like({0.22359956, 0.71014487, -0.21831889, -0.92933073, 0.18864448, 0.03095636,
                                           0.96755281, -0.29074179}));
    CHECK_THAT(transform.details[0], like({0.51272478, 2.36399276, 0.92832921, -5.52469438, 0.80409486, 1.22474016,
                                           -1.80485357, 1.52771357, 4.66236205}));
}

TEST_CASE("the wavelet transform rebuilds its input") {
    rc::prop("of any length, from any depth", [] {
        const auto whole = *rc::gen::nonEmpty(rc::gen::container<std::vector<int>>(rc::gen::inRange(-1000, 1000)));
        const std::vector<double> signal(whole.begin(), whole.end());
        const std::vector<double> rebuilt = WaveletTransform(signal, *rc::gen::inRange(1U, 10U)).rebuilt();
        RC_ASSERT(rebuilt.size() == signal.size());
        for (std::size_t i = 0; i < signal.size(); ++i) {
            RC_ASSERT(std::abs(rebuilt[i] - signal[i]) < 1e-8);
        }
    });
}

TEST_CASE("a soft threshold shrinks details, and the noise is measured") {
    const std::vector<float> noise = sampled(Hertz(200.0), {0s, 60s}, noiseAt).values;
    WaveletTransform transform(std::vector<double>(noise.begin(), noise.end()), 1);
    CHECK(transform.noiseLevel() == near(1.0, 0.07));
    transform.details[0] = {-3.0, -0.5, 1.0, 2.5};
    transform.softThreshold(0, 1.0);
    CHECK(transform.details[0] == std::vector{-2.0, 0.0, 0.0, 1.5});
}

} // namespace ecgait::test
