#include "core/session/protocol_runner.h"
#include "tests/support/scratch.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

Protocol protocolOf(std::string_view text) { return loadProtocol(Scratch().write("mine.csv", text).string()); }

void runUntil(ProtocolRunner& runner, int from, int to) {
    for (int tenth = 10 * from; tenth <= 10 * to; ++tenth) {
        runner.advance(Seconds(tenth / 10.0));
    }
}

} // namespace

TEST_CASE("the built-in protocols are the papers'") {
    const Protocol treadmill = loadProtocol("treadmill");
    REQUIRE(treadmill.stages.size() == 9);
    for (std::size_t i = 0; i < 9; ++i) {
        CHECK(*treadmill.stages[i].trial.speedKmh == near(1.8 + 0.9 * static_cast<double>(i), 1e-9));
        CHECK(treadmill.stages[i].length == 60s);
        CHECK(treadmill.stages[i].trial.activity == (i < 4 ? "walking" : "running"));
    }
    const Protocol tightness = loadProtocol("tightness");
    REQUIRE(tightness.stages.size() == 36);
    for (std::size_t i = 0; i < 36; ++i) {
        CHECK(tightness.stages[i].trial.tightnessPercent == usualTightnesses.at(i / 9));
        CHECK(tightness.stages[i].waitFor.empty() == (i % 9 != 0));
    }
    CHECK(loadProtocol("activity").length() == 600s);
}

TEST_CASE("a user's protocol is read as a spreadsheet saves it, and its faults are named") {
    const Protocol protocol = protocolOf(
        "\xEF\xBB\xBFMy hill\r\nSeconds;Speed kmh;incline_percent;Name\r\n90;4,5;2,5;\"Up; slowly\"\r\n;;;\r\n");
    CHECK(protocol.stages.at(0).trial == Trial{{}, "Up; slowly", 4.5, 2.5});
    CHECK_THROWS_WITH(protocolOf("seconds,speed\n60,4\n"), Contains("no column \"speed\"") && Contains("speed_kmh"));
    CHECK_THROWS_WITH(protocolOf("seconds,speed_kmh\n60,4\n60,fast\n"),
                      Contains("mine.csv: line 3") && Contains("fast"));
    CHECK_THROWS_WITH(protocolOf("seconds,speed_kmh\n60,4,5\n"), Contains("more cells"));
    CHECK_THROWS_WITH(protocolOf("seconds,name\n,Walk\n"), Contains("needs its length"));
    CHECK_THROWS_WITH(protocolOf("name,seconds,speed_kmh\nA,60,9\nB,60,9\nTotal,120,18\n"), Contains("row of totals"));
    CHECK_THROWS_WITH(loadProtocol("treadmil"), Contains("treadmill, tightness, activity"));
}

TEST_CASE("time to change is no part of a trial, and the operator can pause, redo and skip") {
    ProtocolRunner runner(protocolOf("name,seconds,change_s,wait_for\nA,20,5,\nB,20,5,Refit\nC,20,5,\n"));
    runUntil(runner, 0, 40);
    CHECK(runner.trials().at(0).span == TimeSpan{5s, 25s});
    CHECK(runner.phase() == Phase::Waiting);
    runner.resume();
    runUntil(runner, 40, 50);
    CHECK(runner.state().left.count() == near(15.0, 1e-9));
    runner.pause();
    runUntil(runner, 50, 100);
    runner.resume();
    runUntil(runner, 100, 127);
    runner.redo(0);
    runUntil(runner, 127, 160);
    runner.skip();
    CHECK(runner.phase() == Phase::Done);
    std::string log;
    for (const Trial& trial : runner.trials()) {
        log += trial.name + std::to_string(std::lround(trial.span.length().count())) + (trial.isDiscarded ? "x " : " ");
    }
    CHECK(log == "A20x B5x B20 A20 C3x ");
}

TEST_CASE("a continued session does a trial again at its own incline, though stages share a name") {
    const Protocol hill = protocolOf("seconds,speed_kmh,incline_percent\n20,5,0\n20,5,8\n");
    std::vector earlier{hill.stages.at(0).trial, hill.stages.at(1).trial};
    earlier[0].speedKmh = 5.1; // corrected by the operator
    ProtocolRunner runner(hill, earlier, {}, 60s);
    runner.redo(1);
    CHECK(runner.state().stage.trial.inclinePercent == 8.0);
    runner.redo(0);
    CHECK(runner.state().stage.trial.inclinePercent == 0.0);
}

TEST_CASE("after a dropout the next stage gets its full time to change") {
    ProtocolRunner runner(loadProtocol("treadmill"));
    runUntil(runner, 0, 50);
    runner.advance(300s);
    CHECK(runner.trials().size() == 1);
    CHECK(runner.state().number == 2);
    CHECK(runner.state().left == 10s);
}

} // namespace ecgait::test
