#include "core/signal/trace.h"
#include "tests/support/testing.h"

#include <rapidcheck/catch.h>

namespace ecgait::test {

TEST_CASE("a trace's extremes are those of its samples") {
    const SampleBlock noise = sampled(Hertz(1.0), {0s, 9000s}, noiseAt);
    const Trace trace(Signal{noise});
    rc::prop("for any span", [&] {
        const int first = *rc::gen::resize(100, rc::gen::inRange(0, 9000));
        const TimeSpan span{Seconds(first), Seconds(*rc::gen::inRange(first + 1, 9001))};
        const auto [low, high] = std::ranges::minmax(noise.slice(span).values);
        RC_ASSERT((trace.extremes(span) == Extremes{low, high}));
    });
}

TEST_CASE("a zoomed-out trace keeps a one-sample spike and its gaps, in few points") {
    SampleBlock block = sampled(Hertz(200.0), {0s, 3600s}, [](double) { return 0.0; });
    block.values[123456] = 5.0F;
    const Trace trace(withGap({block}, {1000s, 1100s}));
    const auto lines = trace.lines({0s, 3600s}, 500);
    REQUIRE(lines.size() == 2);
    CHECK(lines[0].size() + lines[1].size() <= 1002);
    CHECK(std::ranges::max(lines[0], {}, &TracePoint::value).value == 5.0F);
    CHECK(trace.valueAt(617.28s) == 5.0F);
    CHECK_FALSE(trace.valueAt(1050s));
}

} // namespace ecgait::test
