#include "core/counting/trial_tally.h"
#include "core/session/lsl/stamp_placer.h"
#include "core/session/protocol_runner.h"
#include "tests/support/testing.h"

namespace ecgait::test {

TEST_CASE("the last stage of a test to exhaustion is a trial, however it ends") {
    ProtocolRunner runner(loadProtocol("bruce"));
    for (int second = 0; second <= 500; ++second) {
        runner.advance(Seconds(second));
    }
    if (GENERATE(true, false)) {
        runner.endStage();
        CHECK(runner.state().stage.trial.name == "Recovery");
    } else {
        runner.finish();
    }
    REQUIRE(runner.trials().size() == 4);
    CHECK(runner.trials()[3].name == "Bruce 3");
    CHECK(runner.trials()[3].span == TimeSpan{430s, 500s});
    CHECK_FALSE(runner.trials()[3].isDiscarded);
    CHECK(runner.trials()[3].columns.contains("RPE"));
}

TEST_CASE("a heart rate ends a stage once it has lasted, and one beat too many does not") {
    ProtocolRunner runner(
        parseProtocol("", "name,seconds,change_s,until,Shoe\nUp,,0,150,A\nDown,300,0,below 100 bpm,B\n"));
    for (int second = 0; second <= 100; ++second) {
        runner.advance(Seconds(second));
        runner.noteHeartRate(second == 20 || (second >= 40 && second < 60) ? 155.0 : (second < 80 ? 120.0 : 90.0));
    }
    REQUIRE(runner.trials().size() == 2);
    CHECK(runner.trials()[0].span == TimeSpan{0s, 42s});
    CHECK(runner.trials()[1].span == TimeSpan{42s, 82s});
    CHECK(runner.trials()[1].columns == OwnColumns{{"Shoe", "B"}});
    CHECK_THROWS_WITH(parseProtocol("", "seconds,until\n60,tired\n"), Contains("line 2") && Contains("exhaustion"));
}

TEST_CASE("a trial's live count holds when the totals forget their early steps") {
    TrialTally tally;
    std::size_t counted = 0;
    for (int now = 100; now <= 400; ++now) {
        Results live;
        live.reference.steps = static_cast<std::size_t>(now);
        live.reference.history.counted = {{Seconds(now - 60), Seconds(now)}};
        for (int step = now - 60; step < now; ++step) {
            live.reference.history.times.emplace_back(step + 0.5);
        }
        counted = tally.within(live, {100s, 250s}).reference.steps;
        REQUIRE(counted == static_cast<std::size_t>(std::min(now, 250) - 100));
    }
}

TEST_CASE("stamped samples are placed evenly through bursts and drift, and a dropout is a gap") {
    const double pace = GENERATE(1.0, 1.0005, 0.99);
    const int packet = GENERATE(1, 73);
    StampPlacer placer({Stream::Ecg, Unit::Millivolts, {}, Hertz(130.0)});
    for (int i = 0; i < 73 * 1000; ++i) {
        const int stamped = i / packet * packet + packet - 1;
        if (i < 73 * 500 || i >= 73 * 510) {
            placer.add(1000.0 + pace * stamped / 130.0, std::array{static_cast<float>(i)});
        }
    }
    placer.flush();
    const Signal placed = placer.take();
    CHECK(sampleCount(placed) == std::size_t{73} * 990);
    REQUIRE(gapsOf(placed).size() == 1);
    CHECK(gapsOf(placed)[0].length().count() == near(730.0 / 130.0, 0.07));
    CHECK(placed.back().end().count() == near(1000.0 + pace * 73000.0 / 130.0, 0.02));
}

} // namespace ecgait::test
