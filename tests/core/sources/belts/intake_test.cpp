#include "core/sources/belts/intake.h"
#include "core/sources/belts/status_text.h"
#include "tests/support/testing.h"

#include <random>

namespace ecgait::test {
namespace {

/// A belt on a link with jitter. It knows when each sample was taken, and notes how far off it lands.
struct ClockedBelt {
    struct Lane {
        Stream stream;
        double nominalHz;
        double trueHz;
        std::size_t perPacket;
        std::size_t sent = 0;
        std::optional<Seconds> end;
        double error = 0.0; ///< of the latest block's start
        double missing = 0.0;

        [[nodiscard]] double due() const { return static_cast<double>(sent + perPacket) / trueHz; }
    };

    std::array<Lane, 2> lanes;
    Packet::Clock clock = Packet::Clock::Stamps;
    bool stampsLast = false;
    double clockSpeed = 1.0;
    double clockShift = 0.0;
    Intake intake;
    std::mt19937 random{1};
    double arrival = 0.0;
    double worstError = 0.0;
    double worstMisalignment = 0.0;

    void runUntil(double time, bool heard = true) {
        while (true) {
            Lane& lane = lanes[0].due() <= lanes[1].due() ? lanes[0] : lanes[1];
            if (lane.due() > time) {
                return;
            }
            if (heard) {
                send(lane);
            }
            lane.sent += lane.perPacket;
        }
    }

    void send(Lane& lane) {
        const double start = static_cast<double>(lane.sent) / lane.trueHz;
        Packet packet{{lane.stream, Unit::Counts, {}, Hertz(lane.nominalHz)}, {}, stampsLast ? lane.perPacket - 1 : 0};
        packet.block.values.resize(lane.perPacket * packet.block.channels());
        const double stamp =
            (start + static_cast<double>(packet.stampedSample) / lane.trueHz) * clockSpeed + clockShift;
        const bool inMilliseconds = clock == Packet::Clock::Stamps && !stampsLast;
        packet.stamp = Seconds(inMilliseconds ? std::floor(stamp * 1e3) / 1e3 : stamp);
        packet.slack = stampsLast ? 0.5 * static_cast<double>(lane.perPacket) : inMilliseconds ? 1.5 : 0.5;
        packet.clock = clock;
        arrival = std::max(arrival, lane.due() + 0.01 + 1e-4 * static_cast<double>(random() % 800));
        for (const SampleBlock& block : intake.take({packet}, Seconds(5000.0 + arrival))) {
            const double gap = (block.start - lane.end.value_or(block.start)).count();
            if (gap < -1e-9) {
                FAIL("blocks overlap");
            }
            lane.missing += gap;
            lane.end = block.end();
            lane.error = block.start.count() - start;
            worstError = std::max(worstError, std::abs(lane.error));
            worstMisalignment = std::max(worstMisalignment, std::abs(lanes[0].error - lanes[1].error));
        }
    }

    [[nodiscard]] SourceStatus status() const {
        SourceStatus status;
        intake.report(status);
        return status;
    }
};

ClockedBelt clockedPolar() {
    return {.lanes = {{{Stream::Ecg, 130.0, 130.045, 73}, {Stream::Acceleration, 50.0, 50.6, 36}}}, .stampsLast = true};
}

ClockedBelt clockedMovesense() { return {{{{Stream::Ecg, 200.0, 199.9, 16}, {Stream::Acceleration, 52.0, 53.5, 4}}}}; }

ClockedBelt clockedBoard(double speed, Packet::Clock clock = Packet::Clock::Counter) {
    return {.lanes = {{{Stream::Ecg, 200.0, 200.0 * speed, 16}, {Stream::Acceleration, 50.0, 50.0 * speed, 4}}},
            .clock = clock,
            .clockSpeed = speed};
}

} // namespace

TEST_CASE("stamped streams keep their true times through an hour at rates other than the nominal") {
    ClockedBelt belt = GENERATE(true, false) ? clockedPolar() : clockedMovesense();
    belt.runUntil(3600.0);
    CHECK(belt.worstError < 0.01);
    CHECK(std::abs(belt.lanes[0].error - belt.lanes[1].error) < 0.001);
    CHECK(belt.lanes[0].missing + belt.lanes[1].missing == 0.0);
    CHECK(belt.status().rate->count() == near(belt.lanes[0].trueHz, 0.01));
}

TEST_CASE("a board whose clock is 2 % off is timed by ours, with its streams aligned") {
    const double speed = GENERATE(0.98, 1.02);
    ClockedBelt belt = clockedBoard(speed);
    belt.runUntil(3600.0);
    CHECK(belt.worstError < 0.7); // from its first half minute; uncorrected it would be 72 s
    CHECK(belt.worstMisalignment < 0.002);
    CHECK(belt.status().rate->count() == near(200.0 * speed, 0.02));
    CHECK(belt.status().lossPercent == 0.0);
}

TEST_CASE("a rate that a belt states wrongly is corrected once the arrivals have refuted it") {
    ClockedBelt belt = clockedBoard(1.25);
    belt.runUntil(40.0);
    CHECK_THAT(describeTrouble(belt.status()), Contains("125 % of the stated rate") && Contains("is corrected"));
    const double error = belt.lanes[0].error;
    belt.runUntil(600.0);
    CHECK(belt.lanes[0].error == near(error, 0.3));
    CHECK(belt.status().rate->count() == near(250.0, 0.1));
}

TEST_CASE("a pace too far from the stated rate to be believed gets a warning") {
    ClockedBelt belt = clockedBoard(3.0);
    belt.runUntil(40.0);
    CHECK_THAT(describeTrouble(belt.status()), Contains("samples arrive a second, not the 200 stated"));
}

TEST_CASE("a hole has the right length") {
    const int kind = GENERATE(0, 1, 2);
    ClockedBelt belt = kind == 0 ? clockedPolar() : kind == 1 ? clockedMovesense() : clockedBoard(1.0);
    belt.runUntil(20.0);
    belt.runUntil(25.0, false);
    double tolerance = 0.01;
    SECTION("when packets are lost") {}
    SECTION("when the link breaks") { belt.intake.interrupt(); }
    SECTION("when the belt's clock restarts, pauses or leaps") {
        belt.intake.interrupt();
        belt.clockShift = GENERATE(-25.0, -4.0, 1e6);
        tolerance = 0.1;
    }
    belt.runUntil(100.0);
    CHECK(belt.worstError < tolerance + (kind == 2 ? 0.05 : 0.0));
    CHECK(std::abs(belt.lanes[0].error - belt.lanes[1].error) < 0.002);
    CHECK(belt.status().lossPercent == near(5.0, 0.6));
    CHECK_THAT(describeFigures(belt.status()), Contains(" % lost"));
}

TEST_CASE("stamps that jump back and forth make no holes") {
    ClockedBelt belt = clockedPolar();
    const double jump = GENERATE(-1.5, 3.0, 86'400.0);
    for (int round = 1; round < 20; ++round) {
        belt.runUntil(10.0 * round);
        belt.clockShift = round % 2 * jump;
    }
    CHECK(belt.worstError < 0.01);
    CHECK(belt.status().lossPercent == 0.0);
}

TEST_CASE("silence from a board without a counter is a hole") {
    ClockedBelt belt = clockedBoard(1.0, Packet::Clock::None);
    belt.runUntil(8.01);
    belt.runUntil(12.01, false);
    belt.clockShift = -4.0;
    belt.runUntil(20.0);
    CHECK(belt.lanes[0].missing == near(4.0, 0.1));
    CHECK(belt.lanes[1].missing == near(belt.lanes[0].missing, 1e-6));
}

} // namespace ecgait::test
