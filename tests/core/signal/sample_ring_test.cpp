#include "core/signal/sample_ring.h"
#include "tests/support/testing.h"

#include <rapidcheck/catch.h>

namespace ecgait::test {

TEST_CASE("a ring holds the latest samples at their times") {
    rc::prop("for any blocks and gaps", [] {
        const Hertz rate(10.0);
        SampleRing ring(5s);
        std::size_t total = 0;
        int next = 0;
        for (const int length : *rc::gen::container<std::vector<int>>(rc::gen::inRange(-10, 70))) {
            const TimeSpan span{next / rate, (next + std::abs(length)) / rate};
            next += std::abs(length);
            if (length > 0) {
                ring.append(sampled(rate, span, [](double time) { return time; }));
                total += static_cast<std::size_t>(length);
            }
        }
        RC_ASSERT(sampleCount(ring.segments()) == std::min<std::size_t>(total, 50));
        for (const SampleBlock& run : ring.segments()) {
            RC_ASSERT(largestDifference(run.values,
                                        sampled(rate, run.span(), [](double time) { return time; }).values) < 1e-3);
        }
    });
}

} // namespace ecgait::test
