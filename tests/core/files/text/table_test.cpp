#include "core/files/channels.h"
#include "tests/support/reading.h"
#include "tests/support/testing.h"

#include <fmt/core.h>
#include <rapidcheck/catch.h>

namespace ecgait::test {
namespace {

double millivoltsAt(int row) { return (row * 37 % 2001 - 1000) / 1000.0; }

std::string tableOf(std::string text, const std::function<std::string(int, double)>& row, int rows = 600) {
    for (int i = 0; i < rows; ++i) {
        text += row(i, millivoltsAt(i));
    }
    return text;
}

std::string withCommas(std::string text) {
    std::ranges::replace(text, '.', ',');
    return text;
}

std::string cleanTable() {
    return tableOf("time_s,ECG (mV)\n", [](int i, double mv) { return fmt::format("{:.3f},{:.3f}\n", i / 250.0, mv); });
}

std::string asUtf16(std::string_view ascii, bool bigEndian) {
    std::string bytes = bigEndian ? "\xFE\xFF" : "\xFF\xFE";
    for (const char c : ascii) {
        bytes += bigEndian ? std::string{'\0', c} : std::string{c, '\0'};
    }
    return bytes;
}

void checkLikeClean(const Recording& recording, std::size_t rows = 600) {
    REQUIRE(recording.ecg.size() == 1);
    const SampleBlock& ecg = recording.ecg[0];
    CHECK(ecg.rate.count() == 250.0);
    CHECK(ecg.unit == Unit::Millivolts);
    REQUIRE(ecg.size() == rows);
    CHECK(largestDifference(ecg.values, sampled(Hertz(1.0), {0s, Seconds(rows)}, [](double row) {
                                            return millivoltsAt(static_cast<int>(row));
                                        }).values) < 1e-6);
}

std::string clockOf(int ms) {
    return fmt::format("{:02}:{:02}:{:02}.{:03}", ms / 3'600'000 % 24, ms / 60000 % 60, ms / 1000 % 60, ms % 1000);
}

} // namespace

TEST_CASE("a table reads the same in every encoding") {
    checkLikeClean(read(cleanTable()));
    checkLikeClean(read("\xEF\xBB\xBF" + cleanTable()));
    checkLikeClean(read(asUtf16(cleanTable(), false)));
    checkLikeClean(read(asUtf16(cleanTable(), true)));
    checkLikeClean(read(asUtf16(cleanTable(), false).substr(2)));
    checkLikeClean(read(tableOf("Zeit [\xB5s];EKG [\xB5V]\r\n",
                                [](int i, double mv) { return fmt::format("{};{:.0f}\r\n", i * 4000, mv * 1000); })));
}

TEST_CASE("a table reads the same however it was saved") {
    using Row = std::function<std::string(int, double)>;
    const auto [heading, row] = GENERATE(table<std::string, Row>({
        {"Time (ms);EKG [mV]\r", [](int i, double mv) { return withCommas(fmt::format("{};{:.3f}\r", 4 * i, mv)); }},
        {"TIME\tecg_v\n", [](int i, double mv) { return fmt::format("{:.3f}\t{:e}\t\n", i / 250.0, mv / 1000); }},
        {"\"t\",\"ECG, mV\"\n", [](int i, double mv) { return '"' + withCommas(fmt::format("{:.3f}", i / 250.0)) + "\",\"" + withCommas(fmt::format("{}", mv)) + "\"\n"; }},
        {"Time (s)  ECG (mV)\n", [](int i, double mv) { return fmt::format("{:8.3f} {:8.3f}\n", i / 250.0, mv); }},
        {"Study 7,,\nSubject,12,\n,,\n,time,ecg [mV]\n", [](int i, double mv) { return fmt::format("{},{},{}\n{}", i, i / 250.0, mv, i % 50 == 0 ? ",,\n" : ""); }},
        {"time,lead II\nns,mV\n", [](int i, double mv) { return fmt::format("{},{}\n", 1'700'000'000'000'000'000 + std::int64_t{i} * 4'000'000, mv); }},
        {"Time (ms);ECG (uV)\n", [](int i, double mv) { return fmt::format("{};{}\n", i < 250 ? std::to_string(4 * i) : fmt::format("{}.{:03}", i / 250, 4 * i % 1000), std::abs(mv) == 1.0 ? fmt::format("{}.000", mv) : fmt::format("{:.0f}", mv * 1000)); }},
        {"Sample Rate,250 hertz\nUnit,mV\n\n", [](int, double mv) { return withCommas(fmt::format("{:.3f}\n", mv)); }},
        {"clock,ecg_mv,note\n", [](int i, double mv) { return fmt::format("{},{},\"a,\nb\"\n", clockOf(86'399'000 + 4 * i), mv); }},
        {"Date;ECG mV\n", [](int i, double mv) { return fmt::format("{} {};{}\n", i < 250 ? "31.12.2023" : "01.01.2024", withCommas(clockOf(86'399'000 + 4 * i)), mv); }},
        {"Date,ECG mV\n", [](int i, double mv) { return fmt::format("{} {},{}\n", i < 250 ? "01/02/2024" : "01/03/2024", clockOf(86'399'000 + 4 * i), mv); }},
        {"Date,ECG mV\n", [](int i, double mv) { return fmt::format("\"Mar 3, 2024 {}\",{}\n", i < 250 ? clockOf(43'199'000 + 4 * i) + " AM" : clockOf(43'199'000 + 4 * i) + " PM", mv); }},
        {"stamp,ECG mV\n", [](int i, double mv) { return fmt::format("2024-03-31T{}{},{}\n", clockOf((i < 250 ? 7'199'000 : 10'799'000) + 4 * i), i < 250 ? "+01:00" : "+02:00", mv); }},
    }));
    const std::string text = tableOf(heading, row);
    CAPTURE(text.substr(0, 200));
    checkLikeClean(read(text));
}

TEST_CASE("a cut-off last row is left out, and a whole one without a line end is not") {
    const std::string text = cleanTable();
    checkLikeClean(read(text.substr(0, text.size() - 1)));
    for (const std::size_t cut : {3U, 7U, 9U}) {
        const Recording recording = read(text.substr(0, text.size() - cut));
        checkLikeClean(recording, 599);
        CHECK_THAT(notesOf(recording), Contains("cut off"));
    }
}

TEST_CASE("empty cells, words and missing rows are gaps of the right length") {
    const std::string hole = GENERATE("{:.3f},\n", "{:.3f},NaN\n", "{:.3f},#VALUE!\n", "");
    const Recording recording = read(tableOf("t,ecg\n", [&](int i, double mv) {
        return i / 10 == 20 ? fmt::format(fmt::runtime(hole), i / 250.0) : fmt::format("{:.3f},{}\n", i / 250.0, mv);
    }));
    REQUIRE(recording.gaps().size() == 1);
    CHECK(recording.gaps()[0].start.count() == near(0.8, 1e-6));
    CHECK(recording.gaps()[0].end.count() == near(0.84, 1e-6));
}

TEST_CASE("a spoilt cell near the top does not cost the names or the rows above it") {
    const std::string spoilt = GENERATE("#VALUE!", "ca. 3", "Infinity");
    const Recording recording = read(tableOf("time_s,ecg_mv\ns,-\n", [&](int i, double mv) {
        return fmt::format("{:.3f},{}\n", i / 250.0, i == 1 ? spoilt : std::to_string(mv));
    }));
    CHECK(sampleCount(recording.ecg) == 599);
    CHECK(recording.ecg[0].unit == Unit::Millivolts);
    CHECK_THAT(notesOf(recording), Contains("line 4"));
}

TEST_CASE("an accelerometer in every fifth row keeps its own rate") {
    const Recording recording = read(tableOf("t,ecg_mv,Acc X (m/s²),Acc Y (m/s²),Acc Z (m/s²)\n", [](int i, double mv) {
        return fmt::format("{:.3f},{},{}\n", i / 250.0, mv, i % 5 == 0 ? "0,9.80665,0" : ",,");
    }));
    checkLikeClean(recording);
    REQUIRE(recording.acceleration.size() == 1);
    CHECK(recording.acceleration[0].rate.count() == 50.0);
    CHECK(recording.acceleration[0].values[1] == 1.0F);
}

TEST_CASE("what a table cannot tell is asked for") {
    const std::string column = tableOf("", [](int, double mv) { return fmt::format("{}\n", mv); });
    CHECK_THROWS_AS(read(column), NeedsChoice);
    CHECK_THROWS_WITH(read(column), Contains("--rate"));
    checkLikeClean(read(column, {.rate = Hertz(250.0), .ecgUnit = "mV"}));
    CHECK_THROWS_WITH(read(tableOf("n,ecg\n", [](int i, double mv) { return fmt::format("{},{}\n", i, mv); })),
                      Contains("--rate") && Contains("steps by 1"));
    const std::string two =
        tableOf("t,left,right\n", [](int i, double mv) { return fmt::format("{},{},{}\n", i / 250.0, -mv, mv); });
    CHECK_THROWS_WITH(read(two), Contains("--ecg-column") && Contains("3 \"right\""));
    checkLikeClean(read(two, {.ecgChannel = "Right", .ecgUnit = "mV"}));
    CHECK_THROWS_WITH(
        read(tableOf("t,HR [bpm]\n", [](int i, double) { return fmt::format("{},{}\n", i, 60 + i % 7); })),
        Contains("HR [bpm]"));
}

TEST_CASE("a decimal comma that splits a number over two columns is never read as two") {
    const auto split = [](int i, double mv) { return withCommas(fmt::format("{:.3f},{:.3f}\n", i / 250.0, mv)); };
    CHECK_THROWS_WITH(read(tableOf("time,ecg\n", split)), Contains("both decimals and columns"));
    CHECK_THROWS_WITH(read(tableOf("", split), {.rate = Hertz(250.0), .ecgColumn = 3}),
                      Contains("both decimals and columns"));
    CHECK_THROWS_WITH(read(tableOf("time,ecg\n",
                                   [](int i, double mv) {
                                       return withCommas(fmt::format("{},{:.3f}\n", clockOf(4 * i).substr(0, 8), mv));
                                   })),
                      Contains("both decimals and columns"));
    checkLikeClean(read(tableOf("ecg_mv\n", [](int, double mv) { return withCommas(fmt::format("{}\n", mv)); }),
                        {.rate = Hertz(250.0)}));
}

TEST_CASE("packet stamps that jump back and forth leave the order and the rate alone") {
    const Recording recording = read(tableOf(
        "time (ms),ecg_mv\n",
        [](int i, double mv) {
            return fmt::format(
                "{},{}\n", 4 * i + std::array{0, 0, 700, 0, -900, 0, 0}.at(static_cast<std::size_t>(i / 73 % 7)), mv);
        },
        7300));
    checkLikeClean(recording, 7300);
    CHECK_THAT(notesOf(recording), Contains("goes back"));
}

TEST_CASE("times of arrival give their mean rate, and only a long pause is a gap") {
    const Recording recording = read(tableOf(
        "t,ecg\n",
        [](int i, double mv) {
            const int burst = i / 16;
            return fmt::format(
                "{:.6f},{}\n",
                burst * 0.064 + i % 16 * 1e-5 + 0.01 * std::abs(noiseAt(burst)) + (i >= 16000 ? 3.0 : 0.0), mv);
        },
        32000));
    REQUIRE(recording.ecg.size() == 2);
    CHECK(recording.ecg[0].rate.count() == near(250.0, 0.2));
    CHECK(recording.gaps()[0].length().count() == near(3.0, 0.1));
}

TEST_CASE("text beyond the limits is refused") {
    CHECK_THROWS_WITH(read("t,ecg\n" + std::string(1U << 21U, '1')), Contains("without rows of numbers"));
    CHECK_THROWS_WITH(read(std::string(100'000, '[')), Contains("nests deeper"));
    const std::string wide = tableOf(
                                 "", [](int, double) { return "1,"; }, 10'000) +
                             '\n';
    CHECK_THROWS_WITH(read(tableOf(
                          "", [&](int, double) { return std::string(wide); }, 120)),
                      Contains("10001 columns") && Contains("limit"));
    CHECK_THROWS_WITH(read("Dear reader,\nthis is a letter.\n"),
                      Contains("without rows of numbers") && Contains("Dear reader"));
}

TEST_CASE("any samples survive any dialect of table") {
    rc::prop("round trip", [] {
        const auto values = *rc::gen::container<std::vector<int>>(40, rc::gen::inRange(-30000, 30000));
        const std::string separator = *rc::gen::element<std::string>(";", "\t", " ; ", ",", "  ");
        const std::string ending = *rc::gen::element<std::string>("\n", "\r\n", "\r");
        const bool commas = separator != "," && *rc::gen::arbitrary<bool>();
        const double rate = *rc::gen::element(100.0, 130.0, 256.0, 1000.0);
        std::string text = "time_s" + separator + "ecg_mv" + ending;
        for (std::size_t i = 0; i < values.size(); ++i) {
            const std::string row =
                fmt::format("{:.7f}{}{:.3f}{}", static_cast<double>(i) / rate, separator, values[i] / 1000.0, ending);
            text += commas ? withCommas(row) : row;
        }
        const Signal ecg = read(text).ecg;
        RC_ASSERT(ecg.size() == 1U && ecg[0].size() == values.size() && ecg[0].rate == Hertz(rate));
        RC_ASSERT(std::ranges::equal(values, ecg[0].values,
                                     [](int written, float found) { return std::lround(found * 1000.0) == written; }));
    });
}

} // namespace ecgait::test
