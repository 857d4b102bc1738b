#include "core/signal/error.h"
#include "core/sources/capture/capture_replay.h"
#include "tests/support/testing.h"

#include <rapidcheck/catch.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <sstream>

namespace ecgait::test {
namespace {

std::string firstCapture() {
    const std::ifstream file(ECGAIT_FIXTURES "/capture-1.txt");
    std::ostringstream text;
    text << file.rdbuf();
    return text.str();
}

Capture captureFrom(const std::string& content) {
    std::istringstream text(content);
    return readCapture(text);
}

std::string captureWith(const std::string& from, const std::string& to) {
    std::string text = firstCapture();
    return text.replace(text.find(from), from.size(), to);
}

} // namespace

TEST_CASE("a capture of version 1 plays as it did when it was made") {
    const Capture capture = captureFrom(firstCapture());
    CHECK(capture.isWhole);
    CHECK(capture.options.treadmillUnits.miles);
    using Totals = std::map<std::tuple<Place, Stream, int>, std::pair<std::size_t, long>>;
    Totals totals;
    Signal ecg;
    for (const SampleBlock& block : blocksOf(capture)) {
        auto& [count, sum] = totals[{block.place, block.stream, block.site}];
        count += block.size();
        for (const float value : block.values) {
            sum += std::lround(block.stream == Stream::Pressure ? value : 1000.0F * value);
        }
        ecg.insert(ecg.end(), block.stream == Stream::Ecg ? 1 : 0, block);
    }
    CHECK(totals == Totals{{{Place::Chest, Stream::Ecg, 0}, {511, 51218}},
                           {{Place::Chest, Stream::Acceleration, 0}, {180, 319290}},
                           {{Place::RightThigh, Stream::Acceleration, 0}, {128, 237217}},
                           {{Place::LeftFoot, Stream::Acceleration, 0}, {120, 221228}},
                           {{Place::LeftFoot, Stream::Pressure, 0}, {120, 7140}},
                           {{Place::LeftFoot, Stream::Pressure, 1}, {120, 14280}}});
    const auto beforeGap = std::ranges::adjacent_find(
        ecg, [](const SampleBlock& one, const SampleBlock& next) { return !next.follows(one.end()); });
    REQUIRE(beforeGap != ecg.end());
    CHECK(beforeGap->end().count() == near(2.807, 0.004));
    CHECK((beforeGap + 1)->start.count() == near(3.930, 0.004));
}

TEST_CASE("a capture survives other line ends, comments and blank lines") {
    std::string mailed = "\xEF\xBB\xBF";
    for (const char letter : firstCapture()) {
        mailed += letter == '\n' ? " \r\n\r\n# seen\r\n" : std::string(1, letter);
    }
    CHECK(captureFrom(mailed).isWhole);
    CHECK((captureFrom(mailed).events == captureFrom(firstCapture()).events));
}

TEST_CASE("a damaged capture gets an error that names the fault") {
    CHECK_THROWS_WITH(captureFrom(""), Contains("not a capture"));
    CHECK_THROWS_WITH(captureFrom("time,ecg\n0,1\n"), Contains("not a capture"));
    CHECK_THROWS_WITH(captureFrom(std::string(100'000, 'x')), Contains("not a capture"));
    CHECK_THROWS_WITH(captureFrom("ecgait capture 1\n"), Contains("before its first event"));
    CHECK_THROWS_WITH(captureFrom(captureWith("capture 1", "capture 2")), Contains("version 2") && Contains("update"));
    CHECK_THROWS_WITH(captureFrom(captureWith("capture 1\n", "capture 1\r")), Contains("must end in LF"));
    CHECK_THROWS_WITH(captureFrom(captureWith("received 0 ", "received 0.5 ")), Contains("not a whole number"));
    CHECK_THROWS_WITH(captureFrom(captureWith("streams both", "streams all")), Contains("damaged in line 5"));
    CHECK_THROWS_WITH(captureFrom(captureWith("received 1 00", "received 1 0G")), Contains("hex digits"));
    CHECK_THROWS_WITH(captureFrom(captureWith("received 1 00", "received 1 02")), Contains("checksum"));
    CHECK_THROWS_WITH(captureFrom(captureWith("belt opened", "belt sang")), Contains("\"sang\" is no event"));
    CHECK_THROWS_WITH(captureFrom(captureWith("belt opened", "left-thigh opened")), Contains("no device"));
    CHECK_THROWS_WITH(captureFrom(captureWith("polar-h10", "polar-h99")), Contains("knows no device"));
    CHECK_THROWS_WITH(captureFrom(captureWith("belt opened", "belt opened\n0 belt opened")), Contains("before that"));
    CHECK_THROWS_WITH(captureFrom(firstCapture() + "99 belt closed\n"), Contains("after the end"));
}

TEST_CASE("a capture with any byte changed or cut off is refused, said to be cut short, or the same") {
    const std::string text = firstCapture();
    const std::vector<LinkEvent> events = captureFrom(text).events;
    rc::prop("whichever it is", [&](char byte, bool isCut) {
        std::string damaged = text;
        const std::size_t place = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, text.size()));
        damaged[place] = byte;
        damaged.resize(isCut ? place : text.size());
        try {
            const Capture capture = captureFrom(damaged);
            RC_ASSERT(capture.events.size() <= events.size());
            RC_ASSERT(std::equal(capture.events.begin(), capture.events.end(), events.begin()));
            RC_ASSERT(!capture.isWhole || capture.events.size() == events.size());
        } catch (const Error&) {
            RC_ASSERT(!isCut || place < text.find("belt status"));
        }
    });
}

} // namespace ecgait::test
