#include "core/signal/recording.h"
#include "core/signal/segment_joiner.h"
#include "core/sources/belts/device_kinds.h"
#include "core/sources/belts/status_text.h"
#include "core/sources/links/station.h"
#include "tests/support/signals.h"
#include "tests/support/testing.h"

#include <random>

namespace ecgait::test {
namespace {

/// A board on a serial port, in simulated time. Each line holds its own number.
class TextBoard {
public:
    TextBoard(double trueHz, double statedHz)
        : m_hz(trueHz),
          m_station(
              SourceAddress::parse("serial:board"), {.lineRate = Hertz(statedHz)},
              [this](Role, bool) { return std::make_unique<Port>(connections); }, [](const LinkEvent&) {}) {
        m_station.tick(m_now);
        m_station.take(Role::Belt, {LinkEvent::Kind::Identified, std::string(serialPortKey)}, m_now);
        m_station.take(Role::Belt, {LinkEvent::Kind::Opened}, m_now);
    }

    /// The program reads so many lines at once, and no more than there are.
    void run(Seconds length, std::size_t atOnce = 1000) {
        for (const Seconds end = m_now + length; m_now < end;) {
            m_now += 1ms * static_cast<double>(2 + m_random() % 20);
            m_station.tick(m_now);
            std::string lines;
            for (std::size_t i = 0; i < atOnce && static_cast<double>(m_next) < m_now.count() * m_hz; ++i) {
                lines += std::to_string(m_next++) + '\n';
            }
            m_station.take(Role::Belt, {LinkEvent::Kind::Received, lines}, m_now);
        }
    }
    void standStill(Seconds length) { m_now += length; }
    void loseLines() { m_next = static_cast<std::size_t>(m_now.count() * m_hz); }
    /// All at once, as from a port that has run full.
    void deliverOldest(std::size_t count) {
        std::string lines;
        for (std::size_t i = 0; i < count; ++i) {
            lines += std::to_string(m_next++) + '\n';
        }
        m_station.take(Role::Belt, {LinkEvent::Kind::Received, lines}, m_now);
    }

    [[nodiscard]] Signal ecg() {
        SegmentJoiner joiner;
        for (const SampleBlock& block : m_station.reception().takeBlocks()) {
            joiner.append(block);
        }
        return joiner.take();
    }
    [[nodiscard]] double worstError(const Signal& ecg) const {
        double worst = 0.0;
        for (const SampleBlock& block : ecg) {
            for (const std::size_t i : {std::size_t{0}, block.size() - 1}) {
                worst =
                    std::max(worst, std::abs(block.timeOf(static_cast<double>(i)).count() - block.values[i] / m_hz));
            }
        }
        return worst;
    }
    [[nodiscard]] std::string trouble() { return describeTrouble(m_station.reception().status(m_now)); }

    int connections = 0;

private:
    struct Port : Transport {
        explicit Port(int& count) { ++count; }
        [[nodiscard]] bool isWireless() const override { return false; }
        void open() override {}
        void write(std::string_view /*bytes*/) override {}
        void close() override {}
    };

    double m_hz;
    Seconds m_now{};
    std::size_t m_next = 0;
    std::mt19937 m_random{1};
    Station m_station;
};

} // namespace

TEST_CASE("lines of text at another rate than the stated one get their true rate, from the first on") {
    const auto [trueHz, statedHz] =
        GENERATE(std::pair(256.0, 200.0), std::pair(100.0, 250.0), std::pair(500.0, 100.0), std::pair(270.0, 250.0));
    TextBoard board(trueHz, statedHz);
    board.run(120s);
    const Signal ecg = board.ecg();
    CHECK(ecg.at(0).rate.count() == near(trueHz, 0.005 * trueHz));
    CHECK(gapsOf(ecg).empty());
    CHECK(board.worstError(ecg) < 0.15);
    CHECK_THAT(board.trouble(), Contains("stated, so the rate was corrected"));
}

TEST_CASE("lines of text at the stated rate keep it") {
    TextBoard board(250.0, 250.0);
    board.run(2s);
    CHECK(board.ecg().at(0).rate.count() == near(250.0, 1e-6));
    CHECK_THAT(board.trouble(), !Contains("rate"));
}

TEST_CASE("lines that waited in the port while the program stood still keep their place") {
    TextBoard board(250.0, 250.0);
    board.run(12s);
    board.standStill(15s);
    board.run(60s, GENERATE(std::size_t{30}, std::size_t{800}, std::size_t{10000}));
    const Signal ecg = board.ecg();
    CHECK(gapsOf(ecg).empty());
    CHECK(ecg.back().end().count() == near(87.0, 0.1));
    CHECK(board.worstError(ecg) < 0.05);
    CHECK(board.connections == 1);
}

TEST_CASE("lines that were lost leave a gap, after those that had waited") {
    TextBoard board(250.0, 250.0);
    board.run(12s);
    board.standStill(8s);
    const std::size_t waited = GENERATE(std::size_t{0}, std::size_t{750});
    board.deliverOldest(waited);
    board.loseLines();
    board.run(10s);
    const Signal ecg = board.ecg();
    REQUIRE(gapsOf(ecg).size() == 1);
    CHECK(gapsOf(ecg)[0].start.count() == near(12.0 + static_cast<double>(waited) / 250.0, 0.1));
    CHECK(board.worstError(ecg) < 0.1);
}

} // namespace ecgait::test
