#include "core/files/channels.h"
#include "core/signal/text.h"
#include "tests/support/tables.h"

namespace ecgait::test {
namespace {

using Spellings = std::vector<std::pair<std::string, std::string>>;

std::string respelt(std::string text, const Spellings& spellings) {
    for (const auto& [from, to] : spellings) {
        text = replaced(text, from, to);
    }
    return text;
}

std::string inScript(const std::string& text, const std::string& zero) {
    Spellings digits;
    for (char digit = 0; digit < 10; ++digit) {
        digits.emplace_back(std::to_string(digit),
                            zero.substr(0, zero.size() - 1) + static_cast<char>(zero.back() + digit));
    }
    return respelt(text, digits);
}

std::string allQuoted(const std::string& text, const std::string& separator) {
    const std::string quoted = '"' + respelt(text, {{separator, '"' + separator + '"'}, {"\n", "\"\n\""}});
    return quoted.substr(0, quoted.size() - 1);
}

/// In `form`, {0} is the time in ms, {1} the microvolts, {2} the time in s, and {3} the millivolts.
std::string rowsIn(const std::string& head, const std::string& form) {
    return linesOf(head,
                   [&](int i, int uv) { return fmt::format(fmt::runtime(form), 4 * i, uv, i / 250.0, uv / 1000.0); });
}

const ReadOptions atItsRate{.rate = Hertz(250.0)};

} // namespace

TEST_CASE("digits and signs of other scripts are numbers, in the first sample too") {
    const std::string zero = GENERATE("０", "٠", "۰");
    for (const std::string end : {"\n", ","}) {
        checkMadeUpEcg(read(linesOf("",
                                    [&](int i, int uv) {
                                        return (i == 0 ? inScript(std::to_string(uv), zero) : std::to_string(uv)) + end;
                                    }),
                            atItsRate),
                       1.0);
    }
    checkMadeUpEcg(read(inScript(rowsIn("Sample rate: 250 Hz\necg_mv\n", "{3}\n"), zero)));
    checkMadeUpEcg(read(respelt(rowsIn("time_s;ecg_mv\n", "{2};{3}\n"), {{"-", GENERATE("‐", "－", "\u200E-")}})));
}

TEST_CASE("a maker's file may have been quoted, or saved with another separator") {
    const std::string text = GENERATE(
        rowsIn("a.acq\n4 msec/sample\n2 channels\nRSP\nVolts\nECG - ECG100C\nmV\nsec\tCH1\tCH2\n\t3000\t3000\n",
               "{2}\t0.5\t{3}\n"),
        rowsIn("Interval=\t0.004 s\nChannelTitle=\tChannel 1\tECG\nRange=\t10.000 V\t2.000 mV\n", "{2}\t0.5\t{3}\n"),
        rowsIn("'sample interval'\t'MLII'\t'V5'\n'0.004 sec'\t'mV'\t'mV'\n", "").append(linesOf("", [](int i, int uv) {
            return fmt::format("{}\t{}\t0.1\n", i, uv / 1000.0);
        })));
    CAPTURE(text.substr(0, 20));
    for (const std::string separator : {"\t", ",", ";"}) {
        checkMadeUpEcg(read(allQuoted(respelt(text, {{"\t", separator}}), separator)));
        checkMadeUpEcg(read(respelt(text, {{"\t", separator}})));
    }
    if (text.starts_with("Interval")) {
        checkMadeUpEcg(read(respelt(text, {{"\t", " "}})));
        CHECK_THROWS_WITH(read(respelt(text, {{"\t", " "}, {"Channel 1", "Chest belt"}})), Contains("with tabs"));
        CHECK_THROWS_WITH(read(respelt(text, {{"\t", ","}, {".", ","}, {"0,004 s", "4 ms"}})), Contains("with tabs"));
    }
}

TEST_CASE("an Apple Watch's numbers that a spreadsheet has cut in two are one column again") {
    const std::string form = GENERATE("{};{:03}\n", "\"{}\",\"{:03}\"\n", "{},{:03},\n", "{};{}\n");
    const std::string head =
        respelt("Sample Rate,250 hertz\nUnit,µV\n,\n", {{",", form.find(';') == std::string::npos ? "," : ";"}});
    const auto decimalsAt = [](int i) { return i * 379 % 1000; };
    const Recording found =
        read(linesOf(head, [&](int i, int uv) { return fmt::format(fmt::runtime(form), 2000 + uv, decimalsAt(i)); }));
    const bool lostZeros = form == "{};{}\n";
    CAPTURE(form);
    REQUIRE(sampleCount(found.ecg) == 3000);
    for (int i = 0; i < 20; ++i) {
        CHECK(1000.0 * found.ecg[0].values[static_cast<std::size_t>(i)] ==
              near(2000 + microvoltsAt(i) + (lostZeros ? 0.0 : decimalsAt(i) / 1000.0), 1e-3));
    }
    CHECK((notesOf(found).find("only whole microvolts") != std::string::npos) == lostZeros);
    checkMadeUpEcg(read(rowsIn("Unit,µV\nSample rate,250 Hz\necg,light\n", "{1},500\n")));
}

TEST_CASE("further tables read as their writers meant") {
    const auto [head, form] = GENERATE(table<std::string, std::string>({
        {"\"time_s,ecg_uv\"\n", "\"{2},{1}\"\n"},
        {"fs,gain,unit\n250,1,uV\necg\n", "{1}\n"},
        {"ecg_uv,sample_rate,ch1\n", "{1},250,3\n"},
        {"ms,uV\nTime,ECG\n", "{0},{1}\n"},
        {"Time,1 ECG (uV),31 Keyboard\n", "{2},{1},0\n"},
        {"time_s,ecg_mv\n3000,3000\n", "{2},{3}\n"},
        {"time_s,ecg_mv,resp\n0,1,2\n", "{2},{3},0.5\n"},
        {"# fs = 250\necg_mv\n250\n3000\n", "{3}\n"},
        {"time_s,ecg_uv\n", "{2},{1} # fine\n"},
        {"time,ecg_uv\n", "0 days 00:00:{2:06.3f},{1}\n"},
        {"time_ms,value,unit\n", "{0},{1},uV\n{0},72,bpm\n"},
        {"time_ms,stream,value [uV]\n", "{0},Polar ECG,{1}\n{0},Polar HR,72\n"},
        {"[HR]\ntime_ms,hr\n0,72\n1000,72\n2000,73\n3000,72\n4000,72\n\n[ECG]\ntime_ms,ecg_uv\n", "{0},{1}\n"},
        {"", "I ({0}) heart: ecg_uv={1}\n"},
        {"", "2024-03-15 10:15:{2:06.3f} INFO ecg_uv={1}\n"},
        {"", "b'{0},{1}\\r\\n'\n"},
        {"[", "{{\"time_ms\": {0}, \"ecg\": {{\"uV\": {1}}}}},"},
        {R"({"sampling_rate": 250, "unit": "uV", "samples": [)", "{1},"},
    }));
    CAPTURE(head, form);
    std::string text = rowsIn(head, form);
    if (text.ends_with(',')) {
        text.back() = ']';
        text += head[0] == '{' ? "}" : "";
    }
    checkMadeUpEcg(read(text), form[0] == 'b' ? 1.0 : 0.001);
}

TEST_CASE("a negative number may stand in brackets or end in its minus") {
    const std::string negative = GENERATE("({})", "{}-");
    const auto written = [&](double value) {
        return fmt::format(fmt::runtime(value < 0.0 ? negative : "{}"), std::abs(value));
    };
    const std::string text =
        linesOf("time_ms;ecg_mv\n", [&](int i, int uv) { return fmt::format("{};{}\n", 4 * i, written(uv / 1000.0)); });
    checkMadeUpEcg(read(text));
    checkMadeUpEcg(read(respelt(text, {{".", ","}})));
    checkMadeUpEcg(read(linesOf("", [&](int, int uv) { return written(uv) + ','; }), atItsRate), 1.0);
    const auto grouped = [&](int i, int uv) {
        const int size = std::abs(uv);
        const std::string digits =
            size < 1000 ? std::to_string(size) : fmt::format("{},{:03}", size / 1000, size % 1000);
        return fmt::format("{};{}\n", 4 * i, uv > 0 ? fmt::format(fmt::runtime(negative), digits) : digits);
    };
    checkMadeUpEcg(read(linesOf("time_ms;ecg_uv\n", grouped)), -0.001);
}

TEST_CASE("tuples and remarks in brackets are no negative numbers") {
    CHECK_THROWS(read(linesOf("", [](int i, int uv) { return fmt::format("({},{})\n", 4 * i, uv + 500); }), atItsRate));
    checkMadeUpEcg(read(rowsIn("", "{1} ({0})\n"), atItsRate), 1.0);
    const auto marked = [](int i, int uv) { return i % 100 == 50 ? "(1)\n" : fmt::format("{}\n", uv + 500); };
    CHECK(read(linesOf("", marked), atItsRate).ecg.size() == 31);
}

TEST_CASE("each number may have its unit beside it") {
    const auto [head, form] = GENERATE(table<std::string, std::string>({
        {"time,ecg\n", "{0} ms,{3} mV\n"},
        {"time_s,ecg_uv,light\n", "{2} s,{1},7\n"},
        {"time;ecg\n", "{2}s;{1}\xC2\xA0µV\n"},
        {"", "{0}ms\t{1}uV\n"},
        {"fs=250\necg\n", "{3} mV\n"},
        {"stage,time,ecg\n", "5 min,{2},\"{3} mV\"\n"},
        {"time,value\nms,mV.\n", "{0},{3}\n"},
    }));
    CAPTURE(head, form);
    checkMadeUpEcg(read(rowsIn(head, form)));
}

TEST_CASE("a further column with units leaves the ECG and its times alone") {
    const auto [head, form] = GENERATE(table<std::string, std::string>({
        {"Sample rate: 250 Hz\nUnit: uV\n", "{1},{2}V\n"},
        {"time,value_uv,battery\n", "{2},{1},{2}V\n"},
        {"time,ecg,battery\ns,uV,\n", "{2},{1},{2}V\n"},
        {"time,ecg,battery\n,uV,\n", "{0} ms,{1},3.7\n"},
        {"time,ecg_uv,dt\n", "{2},{1},{0}us\n"},
    }));
    CAPTURE(head, form);
    checkMadeUpEcg(read(rowsIn(head, form)));
}

TEST_CASE("units beside the numbers settle no commas, and may not change") {
    checkMadeUpEcg(read(respelt(rowsIn(GENERATE("", "ECG\n"), "{3:.3f} mV\n"), {{".", ","}}), atItsRate));
    CHECK_THROWS_WITH(read(rowsIn("time,ecg\n", "{0} ms,{3} mV\n") + "12000 ms,950 uV\n"),
                      Contains("column 2") && Contains("950 uV"));
}

TEST_CASE("the only signal is the ECG if its unit says nothing else") {
    checkMadeUpEcg(read(rowsIn(fmt::format("time,value\nms,{}\n", GENERATE("-", "counts", "a.u.")), "{0},{1}\n")), 1.0);
    CHECK_THROWS_WITH(read(rowsIn("time,value\nms,mmHg\n", "{0},{1}\n")), Contains("no channel is labelled"));
}

TEST_CASE("names, units and types may be in full-width letters") {
    checkMadeUpEcg(read(rowsIn("time_ms,light,ＥＣＧ [ｍＶ]\n", "{0},7,{3}\n")));
}

TEST_CASE("a log for Teleplot may have times, units and several points on a line") {
    checkMadeUpEcg(read(rowsIn("", ">ecg:{0}:{3}§mV\n")));
    checkMadeUpEcg(read(rowsIn("", ">ecg:{3}§mV|g\r\n"), atItsRate));
    checkMadeUpEcg(read(rowsIn("", ">ecg:{1},raw:{0},bpm:72\n"), atItsRate), 1.0);
    checkMadeUpEcg(read(rowsIn("", ">hr:{0}:72§bpm\n>ecg:{0}:{1}\n")), 1.0);
    checkMadeUpEcg(read(linesOf("",
                                [](int i, int uv) {
                                    return fmt::format("{}{}:{}{}", i % 5 == 0 ? ">ecg:" : ";", 4 * i, uv,
                                                       i % 5 == 4 ? "\n" : "");
                                })),
                   1.0);
}

TEST_CASE("JSON may have comments, commas after its last items, and objects without a list") {
    const auto [head, form, end] = GENERATE(table<std::string, std::string, std::string>({
        {"// exported \"today\n{\"fs\": 250, \"unit\": \"uV\", \"url\": \"a//b,]\", \"ecg\": [", "{1}, // one\n",
         "],}"},
        {R"({"fs": 250, "gain": -Infinity, "ecg_uv": [)", "{1},", "]}\n"},
        {"", "{{\"time_ms\": {0}, \"ecg_uv\": {1}}},\n", ""},
        {"", "{{\"time_ms\": {0}, \"ecg\": {{\"uV\": {1}}}}}", ""},
    }));
    CAPTURE(head, form);
    checkMadeUpEcg(read(rowsIn(head, form) + end));
}

TEST_CASE("a table may have a comment and JSON above it, and a log of objects a comment with its rate") {
    checkMadeUpEcg(read(rowsIn("// a log\n{\"device\": {\"a\": 1}}\ntime,ecg_uv\n", "{2},{1}\n")));
    checkMadeUpEcg(read(rowsIn("// a log\n[[Data]]\ntime,ecg_uv\n", "{2},{1}\n")));
    checkMadeUpEcg(read(rowsIn("// fs: 250 Hz\n", "{{\"ecg_uv\": {1}}},\n")));
}

TEST_CASE("a Movesense log whose clock is no date has no start") {
    const auto startWith = [](const std::string& microseconds) {
        const std::string packets = linesOf(
            "",
            [](int i, int uv) {
                return fmt::format(R"(,{{"MeasECGmV": {{"Timestamp": {}, "Samples": [{}]}}}})", 4 * i, uv);
            },
            20);
        return read(R"({"Samples": [{"TimeDetailed": {"relativeTime": 2000, "utcTime": )" + microseconds + "}}" +
                    packets + "]}")
            .start;
    };
    CHECK(startWith("1700000002000000").value_or(StartTime()).seconds == near(1.7e9, 1e-3));
    CHECK_FALSE(startWith(GENERATE("null", "Infinity", "1e300")));
}

TEST_CASE("an infinite sample in JSON is a gap, and a fault is named by its place in the file") {
    const std::string text = rowsIn(R"({"fs": 250, "ecg_uv": [)", "{1},");
    const Recording found = read(text + "Infinity, 5, 6]}");
    REQUIRE(found.ecg.size() == 2);
    CHECK(found.ecg[1].start.count() == near(3001.0 / 250.0, 1e-9));
    CHECK_THROWS_WITH(read("// a\n{\"gain\": Infinity, ?}"), Contains("at byte 25"));
}

TEST_CASE("a table that starts with n/a is no WFDB header") {
    const std::string text = "n/a" + rowsIn("", "0 1 {1}\n").substr(1);
    checkMadeUpEcg(read(text, {.rate = Hertz(250.0), .ecgColumn = 3}), 1.0);
}

TEST_CASE("what follows the ECG's rows is no sample") {
    checkMadeUpEcg(read(rowsIn("time_ms,ecg_uv\n", "{0},{1}\n") + "\ntime_ms,hr\n0,72\n1000,72\n"));
    checkMadeUpEcg(read(rowsIn("ecg_uv\n", "{1}\n") + "\n3000\n", atItsRate));
    checkMadeUpEcg(
        read(linesOf("", [](int i, int uv) { return fmt::format("{}{}\n", i % 700 == 0 ? "CH1\n" : "", uv); }),
             atItsRate),
        1.0);
}

TEST_CASE("one column with decimal commas may have exponents") {
    checkMadeUpEcg(read(respelt(rowsIn(GENERATE("", "ECG\n"), "{3:.4E}\n"), {{".", ","}}), atItsRate));
}

TEST_CASE("times may fall, be in hours, or be labelled with a wrong unit") {
    checkMadeUpEcg(read(linesOf("time_ms,ecg_uv\n", [](int i, int) {
        return fmt::format("{},{}\n", 4 * (2999 - i), microvoltsAt(2999 - i));
    })));
    checkMadeUpEcg(
        read(linesOf("Time (h),ecg_uv\n", [](int i, int uv) { return fmt::format("{},{}\n", i / 900'000.0, uv); })));
    const std::string wrong = rowsIn("Time (s),ecg_uv\n", "{0},{1}\n");
    CHECK_THROWS_WITH(read(wrong), Contains("0.25 Hz") && Contains("--rate"));
    checkMadeUpEcg(read(wrong, atItsRate));
    CHECK_THAT(notesOf(read(rowsIn("Time (s),ecg_uv\n", "{0}e-1,{1}\n"))), Contains("2.5 Hz") && Contains("too slow"));
}

TEST_CASE("blocks lie where the lines above them say") {
    const std::string form = GENERATE("{1}\n", "{0},{1}\n");
    const std::string names = form[1] == '1' ? "ecg_uv\n" : "time_ms,ecg_uv\n";
    Recording found = read(rowsIn("# Block 1, started 2024-03-15 23:59:30\n" + names, form) +
                               rowsIn("# Block 2, started 2024-03-16 00:00:30\n" + names, form),
                           atItsRate);
    REQUIRE(found.ecg.size() == 2);
    CHECK(found.ecg[1].start.count() == near(60.0, 1e-6));
    found.ecg.erase(found.ecg.begin());
    checkMadeUpEcg(found);
}

TEST_CASE("packets may be labelled, numbered or JSON") {
    const auto [head, size, start, end] = GENERATE(table<std::string, int, std::string, std::string>({
        {"", 25, "ECG: [", "]\n"},
        {"", 50, "ECG,{},", "\nHR,5,72\n"},
        {"", 50, "{{\"timestamp\": {}, \"ecg\": [", "]}\n"},
        {"time_ms,ecg1,ecg2,ecg3,ecg4,ecg5,hr\n", 5, "{},", ",72\n"},
        {"time_ms,sample0,sample1\n", 2, "{},", "\n"},
    }));
    CAPTURE(head, start);
    checkMadeUpEcg(read(linesOf(head,
                                [count = size, &first = start, &last = end](int i, int uv) {
                                    return (i % count == 0 ? fmt::format(fmt::runtime(first), 4 * i) : ", ") +
                                           std::to_string(uv) + (i % count == count - 1 ? last : "");
                                }),
                        atItsRate),
                   1.0);
}

TEST_CASE("numbered leads side by side are no packet") {
    checkMadeUpEcg(read(linesOf("time_ms,ecg1,ecg2\n",
                                [](int i, int uv) { return fmt::format("{},{},{}\n", 4 * i, uv, uv + 1); })),
                   1.0);
}

TEST_CASE("the plainest label is the ECG's, and rows that are told apart by a number need a choice") {
    checkMadeUpEcg(
        read(rowsIn(fmt::format("time_ms,{},ECG waveform\n", GENERATE("ECG Amplitude", "ECG valid", "EKG Puls")),
                    "{0},70,{1}\n")),
        1.0);
    const std::string coded = rowsIn("time_ms,id,value\n", "{0},1,{1}\n{0},2,72\n");
    CHECK_THROWS_WITH(read(coded), Contains("\"2\"") && Contains("--ecg-channel"));
    checkMadeUpEcg(read(coded, {.ecgChannel = "1"}), 1.0);
}

TEST_CASE("a cell with a decimal comma is no packet of two") {
    const Recording found = read(respelt(rowsIn("", "{2:.6f}\t{3:.6f}\t0.000134\n"), {{".", ","}}), {.ecgColumn = 2});
    checkMadeUpEcg(found);
}

TEST_CASE("what spreadsheets and scripts add to a table does not change its reading") {
    const auto ramp = [](int i, int) { return fmt::format("\"1,{:03}\"\n", i % 1000); };
    CHECK_THAT(notesOf(read(linesOf("ecg_uv,\n",
                                    [&](int i, int uv) {
                                        return respelt(ramp(i, uv), {{"\n", ",\n"}});
                                    }),
                            atItsRate)),
               Contains("may group thousands"));
    checkMadeUpEcg(read(rowsIn("phone,time_ms,ecg_uv\n", "10:15:00,{0},{1}\n") + "Total,17994000,9000\n"));
    CHECK(usualRate(read(rowsIn("Messrate;511;562\u00A0Hertz\necg\n", "{1}\n")).ecg) == Hertz(511.562));
    CHECK(read(R"({"fs": 250, "note": "NaN", "ecg": [1, 2, NaN, 4, 5, 6]})").gaps().size() == 1);
}

TEST_CASE("sensors on the legs that fill rows of their own keep their rates, and one that rises is no clock") {
    std::map<double, std::string> cells;
    for (int i = 0; i < 1000; ++i) {
        cells[i / 100.0] = fmt::format("{},", i % 50);
        cells[0.001 + std::floor(i * 0.37) / 37.0] = ",5";
    }
    std::string text = "time_s,Left heel,Left toe\n";
    for (const auto& [time, row] : cells) {
        text += fmt::format("{:.6f},{}\n", time, row);
    }
    const std::vector<PressureChannel> pressure = read(text).legs.at(Place::LeftFoot).pressure;
    REQUIRE(pressure.size() == 2);
    CHECK(usualRate(pressure[0].signal).count() == near(100.0, 1e-3));
    CHECK(usualRate(pressure[1].signal).count() == near(37.0, 1e-3));
}

} // namespace ecgait::test
