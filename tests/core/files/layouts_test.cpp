#include "core/files/channels.h"
#include "tests/support/tables.h"

namespace ecgait::test {
namespace {

using RowOfSample = std::function<std::string(int, int)>;

std::string timeOfDay(int ms) { return fmt::format("10:15:{:02}.{:03}", ms / 1000, ms % 1000); }

std::string withDecimalComma(double value, int decimals, std::string_view minus = "-") {
    std::string text = fmt::format("{:.{}f}", std::abs(value), decimals);
    std::ranges::replace(text, '.', ',');
    return std::string(value < 0.0 ? minus : "") + text;
}

/// Rows of `size` samples. `start` is a row's first part, with its time in ms for {}.
RowOfSample packetsOf(int size, const std::string& start, const std::string& between, const std::string& end) {
    return [=](int i, int uv) {
        return (i % size == 0 ? fmt::format(fmt::runtime(start), 4 * i) : between) + std::to_string(uv) +
               (i % size == size - 1 ? end : "");
    };
}

} // namespace

TEST_CASE("one column with decimal commas is one column, in any language") {
    const std::string head = GENERATE("Sample Rate,250 hertz\n\nLead,Lead I\nUnit,µV\n\n",
                                      "Fréquence d’échantillonnage,250,000 hertz\nDérivation,Dérivation I\nUnité,µV\n",
                                      "Частота дискретизации,250 герц\nОтведение,Отведение I\nЕдиница,мкВ\n",
                                      "Mintavétel,250 Hz\nMértékegység,µV\nElvezetés,Elvezetés I\n");
    const int decimals = GENERATE(1, 3);
    const std::string minus = GENERATE("-", "−");
    CAPTURE(head, decimals, minus);
    checkMadeUpEcg(
        read(linesOf(head, [&](int, int uv) { return withDecimalComma(uv / 10.0, decimals, minus) + '\n'; })), 0.0001);
}

TEST_CASE("such a column may have been through a spreadsheet") {
    const std::string form = GENERATE("\"{}\"\n", "\"{}\",\n");
    checkMadeUpEcg(read(linesOf("Sample Rate,250 hertz\nLead,Lead I\nUnit,µV\n", [&](int, int uv) {
        return fmt::format(fmt::runtime(form), withDecimalComma(uv, 2));
    })));
}

TEST_CASE("a remark with a number in it is no sample") {
    const std::string remark = GENERATE("BPM: 72\n", "HR 72\n", "Battery 87%\n");
    checkMadeUpEcg(read(linesOf(
        "fs,250\necg_uv\n", [&](int i, int uv) { return fmt::format("{}\n{}", uv, i % 200 == 50 ? remark : ""); })));
}

TEST_CASE("two columns of whole numbers stay two") {
    const auto row = [](int i, int uv) { return fmt::format("{},{}\n", 2000 + uv, 500 + i % 7); };
    checkMadeUpEcg(read(linesOf("ecg,light\n", [](int i, int uv) { return fmt::format("{},{}\n", uv, i / 100 % 10); }),
                        {.rate = Hertz(250.0)}),
                   1.0);
    const auto rounded = [](int i, int uv) { return fmt::format("{:.0f},{}\n", sine(0.1, i / 250.0), 2000 + uv); };
    CHECK(read(linesOf("tilt,ecg\n", rounded), {.rate = Hertz(250.0)}).ecg.at(0).values[0] ==
          2000.0F + static_cast<float>(microvoltsAt(0)));
    CHECK_THROWS_AS(read(linesOf("", row), {.rate = Hertz(250.0)}), NeedsChoice);
}

TEST_CASE("a rate under an unknown word is taken with a warning, and a filter's is not") {
    const auto row = [](int, int uv) { return fmt::format("{}\n", uv); };
    CHECK_THAT(notesOf(read(linesOf("Mintavétel: 250 Hz\necg\n", row))), Contains("Mintavétel") && Contains("--rate"));
    CHECK_THROWS_AS(read(linesOf("Low-pass: 150 Hz\nNetz: 50 Hz\necg\n", row)), NeedsChoice);
    checkMadeUpEcg(read(linesOf("Sampling interval: 4 ms\necg_uv\n", row)));
}

TEST_CASE("what stands between the names and the samples, or among them, is no sample") {
    const std::string between =
        GENERATE("s,uV,V\n,3000,3000\n", "s,uV,V\nRecording started\n", "s,uV,V\n# gain 1, notch on, dc\n",
                 "[s],[uV],[V]\n3000 samples,3000 samples,3000 samples\n", "s,uV,V\nfloat,int16,float\n");
    CAPTURE(between);
    checkMadeUpEcg(read(linesOf("Time,ECG,Belt\n" + between, [](int i, int uv) {
        return fmt::format("{}{:.3f},{},1.5\n", i % 700 == 2 ? "% lap 2\n// 3 km/h\n" : "", i / 250.0, uv);
    })));
}

TEST_CASE("a first row that counts the others is no sample") {
    const auto row = [](int, int uv) { return fmt::format("{}\n", uv); };
    checkMadeUpEcg(read(linesOf("3000\n", row), {.rate = Hertz(250.0)}), 1.0);
    checkMadeUpEcg(read(linesOf("a.acq\n4 msec/sample\n2 channels\nECG100C\nmV\nRSP\nVolts\nCH1,CH2,\n9000,9000,\n",
                                [](int, int uv) { return fmt::format("{:.3f},0.5,\n", uv / 1000.0); })));
}

TEST_CASE("BIOPAC's names never slip to another column") {
    const std::string head = "a.acq\n4 msec/sample\n2 channels\nRSP\nVolts\nECG\nmV\n";
    CHECK_THROWS_AS(read(linesOf(head + "sec,CH1,CH2\n",
                                 [](int i, int uv) { return fmt::format("{},0.5,({})\n", i / 250.0, uv); })),
                    NeedsChoice);
    CHECK_THROWS_AS(
        read(linesOf(head + "CH2,CH1,sec\n", [](int i, int uv) { return fmt::format("{},0.5,{}\n", uv, i / 250.0); })),
        NeedsChoice);
}

TEST_CASE("one name with commas in it is not a maker's several") {
    const std::string name = GENERATE("Time,Vertical,Lateral,Sagittal", "timestamp,sample");
    const auto row = [](int, int uv) { return fmt::format("{};\n", uv); };
    CHECK_THROWS_AS(read(linesOf(name + ";\n", row)), NeedsChoice);
}

TEST_CASE("times may be in any unit") {
    const auto [name, perSample, first] =
        GENERATE(table<std::string, double, double>({{"milliSec", 4.0, 0.0},
                                                     {"microSec", 4000.0, 0.0},
                                                     {"Zeit (Millisekunden)", 4.0, 0.0},
                                                     {"min", 0.004 / 60, 0.0},
                                                     {"hrs", 0.004 / 3600, 0.0},
                                                     {"Time", 0.004 / 86400, 45356.5}}));
    CAPTURE(name);
    const Recording recording = read(linesOf(name + ",ecg_uv\n", [from = first, step = perSample](int i, int uv) {
        return fmt::format("{},{}\n", from + i * step, uv);
    }));
    checkMadeUpEcg(recording);
    CHECK((recording.start ? recording.start->iso() : "") == (first > 0.0 ? "2024-03-05T12:00:00.000" : ""));
}

TEST_CASE("a clock that ticks about once a row makes no gaps, and a real one still shows") {
    const double hz = GENERATE(976.5625, 960.0, 900.0, 995.0, 1040.0, 97.0);
    const double tick = hz > 500.0 ? 0.001 : 0.01;
    const Recording recording = read(linesOf(
        "time_s,ecg\n",
        [&](int i, int uv) {
            return fmt::format("{:.3f},{}\n", tick * std::floor(i / hz / tick) + (i < 12000 ? 0.0 : 2.0), uv);
        },
        24000));
    CAPTURE(hz);
    REQUIRE(recording.gaps().size() == 1);
    CHECK(recording.gaps()[0].length().count() == near(2.0, 2.0 * tick));
    CHECK(usualRate(recording.ecg) / Hertz(hz) == near(1.0, 0.0005));
}

TEST_CASE("a stated rate outweighs times of arrival, but not a sensor's own") {
    const Recording bursts = read(linesOf("# Sample rate: 250 Hz\ntime,ecg_uv\n", [](int i, int uv) {
        return fmt::format("{},{}\n", timeOfDay(i / 120 * 470 + i % 120 / 10), uv);
    }));
    checkMadeUpEcg(bursts);
    CHECK_THAT(notesOf(bursts), Contains("states 250 Hz") && Contains("stated rate is used"));
    const Recording exact = read(linesOf("# Sample rate: 500 Hz\ntime,ecg_uv\n",
                                         [](int i, int uv) { return fmt::format("{:.3f},{}\n", i / 250.0, uv); }));
    checkMadeUpEcg(exact);
    CHECK_THAT(notesOf(exact), Contains("states 500 Hz") && Contains("times are used"));
}

TEST_CASE("a board's labelled values are columns") {
    const std::string form =
        GENERATE("ECG:{0}\r\n", "BPM:70,ECG:{0}\n", "ecg = {0}\tlo = 0\n", "{1},ECG:{0}\n", ">ECG:{0}\n>Resp:3\n",
                 "Raw ECG: {0} Heart rate: 70 bpm\n", "{{\"n\": {1}, \"ecg\": {0}}}\n");
    CAPTURE(form);
    const auto row = [&](int i, int uv) { return fmt::format(fmt::runtime(form), uv, i); };
    checkMadeUpEcg(read(linesOf(form[0] == '{' ? "" : "Booting v1.2\n", row), {.rate = Hertz(250.0)}), 1.0);
    checkMadeUpEcg(read(linesOf("", [&](int i, int uv) { return timeOfDay(i / 8 * 32) + " -> " + row(i, uv); })), 1.0);
}

TEST_CASE("marks of a loose electrode are a gap of their own length") {
    const std::string mark = GENERATE("!", "Leads off!", "Elektrode lose");
    const std::string form = GENERATE("{}\n", "ECG:{}\n");
    const int first = GENERATE(2, 1000);
    CAPTURE(mark, form, first);
    const Recording recording =
        read(linesOf("",
                     [&](int i, int uv) {
                         return i >= first && i < first + 250 ? mark + '\n' : fmt::format(fmt::runtime(form), uv);
                     }),
             {.rate = Hertz(250.0)});
    REQUIRE(recording.gaps().size() == 1);
    CHECK(recording.gaps()[0].start.count() == near(first / 250.0, 1e-6));
    CHECK(recording.gaps()[0].length().count() == near(1.0, 1e-6));
}

TEST_CASE("many samples in a cell or a row follow each other") {
    const auto [names, row] = GENERATE(table<std::string, RowOfSample>({
        {"time_ms,samples\n", packetsOf(75, "{},\"[", ", ", "]\"\n")},
        {"time_ms,samples,hr\n", packetsOf(75, "{},[", ",", "],70\n")},
        {"time_ms;ecg\n", packetsOf(10, "{};", ",", "\n")},
        {"time_ms,ecg\n", packetsOf(100, "{},\"[", "\n ", "]\"\n")},
        {"time_ms,ecg\n", packetsOf(20, "{},", ";", "\n")},
        {"time_ms,samples\n", packetsOf(50, "{},", ",", "\n")},
        {"time_ms,s0,s1,s2,s3,s4,s5,s6,s7\n", packetsOf(8, "{},", ",", "\n")},
        {"id,fs,signal\n", packetsOf(3000, "{},250,\"", " ", "\"\n")},
        {"Sample rate: 250 Hz\n", packetsOf(3000, "ECG,", ",", "\n")},
        {"Sample rate: 250 Hz\n", packetsOf(3000, "[", ", ", "]")},
        {"Sample rate: 250 Hz\n", packetsOf(3000, "  ", "  ", "\n")},
    }));
    const std::string text = linesOf(names, row);
    CAPTURE(text.substr(0, 100));
    checkMadeUpEcg(read(text), 1.0);
}

TEST_CASE("a row may be longer than a table's line, and each row a channel") {
    checkMadeUpEcg(read(linesOf("", packetsOf(300'000, "", ",", "\n"), 300'000), {.rate = Hertz(250.0)}), 1.0, 300'000);
    const std::string times =
        linesOf("time_s", [](int i, int) { return fmt::format(";{}", withDecimalComma(i / 250.0, 3)); });
    checkMadeUpEcg(read(linesOf(times + "\n", packetsOf(3000, "ECG [uV];", ";", "\n"))));
}

TEST_CASE("channels side by side are not taken for a packet") {
    const auto row = [](int, int uv) { return fmt::format("{0},{1},{0},{1},{0},{1},{0},{1}\n", uv, uv + 1); };
    checkMadeUpEcg(read(linesOf("", row), {.rate = Hertz(250.0), .ecgColumn = 3}), 1.0);
}

TEST_CASE("rows of other types are not the ECG's") {
    const auto [names, ecg, other] = GENERATE(table<std::string, std::string, std::string>({
        {"time_ms,source,value\n", "{},ECG,{}\n", "{},HR,70\n"},
        {"", "ecg;{};{}\n", "rr;{};812;790\n"},
        {"time_ms,ecg,hr\n", "{},{},\n", "{},,70\n"},
    }));
    const Recording recording = read(linesOf(names, [&ecg = ecg, &other = other](int i, int uv) {
        return fmt::format(fmt::runtime(ecg), 4 * i, uv) +
               (i % 100 == 0 ? fmt::format(fmt::runtime(other), 4 * i + 1) : "");
    }));
    CAPTURE(names);
    checkMadeUpEcg(recording, 1.0);
    CHECK_THAT(notesOf(recording), Contains("30"));
}

TEST_CASE("an accelerometer's rows among the ECG's keep their own times") {
    const bool hasTypes = GENERATE(true, false);
    const Recording recording =
        read(linesOf(hasTypes ? "type,time_ms,value\n" : "time_ms,ecg,x,y,z\n", [&](int i, int uv) {
            return fmt::format(fmt::runtime(hasTypes ? "ECG,{},{}\n" : "{},{},,,\n"), 4 * i, uv) +
                   (i % 5 == 0
                        ? fmt::format(fmt::runtime(hasTypes ? "ACC,{},0,1000,20\n" : "{},,0,1000,20\n"), 4 * i + 2)
                        : "");
        }));
    checkMadeUpEcg(recording, 1.0);
    REQUIRE(recording.acceleration.size() == 1);
    CHECK(recording.acceleration[0].rate == Hertz(50.0));
    CHECK(recording.acceleration[0].start.count() == near(0.002, 1e-9));
    CHECK(recording.acceleration[0].values[1] == 1.0F);
}

TEST_CASE("types that take turns need a choice, and a column that names phases does not") {
    const std::string turns = linesOf("time_ms,channel,value\n",
                                      [](int i, int uv) { return fmt::format("{0},A,{1}\n{0},B,7\n", 4 * i, uv); });
    CHECK_THROWS_WITH(read(turns), Contains("\"A\"") && Contains("--ecg-channel"));
    checkMadeUpEcg(read(turns, {.ecgChannel = "a"}), 1.0);
    const std::string letters = linesOf("", [](int i, int uv) {
        return fmt::format("{},E,{}\n{}", 4 * i, uv, i % 200 == 50 ? fmt::format("{},H,72\n", 4 * i + 1) : "");
    });
    CHECK_THAT(notesOf(read(letters)), Contains("\"H\" (15)") && Contains("--ecg-channel"));
    checkMadeUpEcg(read(letters, {.ecgChannel = "E"}), 1.0);
    checkMadeUpEcg(read(linesOf("time_ms,source,value\n",
                                [](int i, int uv) {
                                    return fmt::format("{},{},{}\n{}", 4 * i, i == 1 ? "ecg" : "ECG", uv,
                                                       i == 700 ? "2801,HR,72\n" : "");
                                })),
                   1.0);
    checkMadeUpEcg(read(linesOf("time_ms,type,ecg_uv\n", [](int i, int uv) {
        return fmt::format("{},{},{}\n", 4 * i, i < 700 ? "ECG rest" : "ECG walk", uv);
    })));
}

TEST_CASE("LabChart's blocks lie where their dates put them") {
    const bool hasTimes = GENERATE(true, false);
    const auto block = [&](double days, std::string_view unit) {
        return linesOf(fmt::format("Interval=\t4 "
                                   "ms\nExcelDateTime=\t{}\nTimeFormat=\tStartOfBlock\nChannelTitle=\tECG\tBelt\nRange="
                                   "\t2,000 {}\t10,000 V\n",
                                   withDecimalComma(days, 10), unit),
                       [&](int i, int uv) {
                           return fmt::format("{}{}\t0,5{}\n", hasTimes ? withDecimalComma(i / 250.0, 3) + '\t' : "",
                                              withDecimalComma(uv / 1000.0, 3), i == 500 ? "\t#* Go; now" : "");
                       });
    };
    Recording recording = read(block(45356.5, "mV") + block(45356.5 + 60.0 / 86400, "mV"));
    REQUIRE(recording.markers.size() == 2);
    CHECK(recording.markers[1].time.count() == near(62.0, 1e-3));
    CHECK(recording.start.value().iso() == "2024-03-05T12:00:00.000");
    recording.ecg.erase(recording.ecg.begin());
    checkMadeUpEcg(recording);
    CHECK_THROWS_WITH(read(block(45356.5, "mV") + block(45356.6, "V")), Contains("block 2"));
}

TEST_CASE("a channel that is derived from the ECG is not chosen") {
    const std::string first = GENERATE("ECG HR", "ECG_RR", "ECG lead off", "ECG [bpm]", "ECGNoise");
    CAPTURE(first);
    checkMadeUpEcg(read(linesOf("time_ms," + first + ",ECG (uV)\n",
                                [](int i, int uv) { return fmt::format("{},70,{}\n", 4 * i, uv); })));
}

TEST_CASE("a voltage is an ECG whatever its device is called") {
    checkMadeUpEcg(read(
        linesOf("time_ms,Belt,HR+ ECG (uV)\n", [](int i, int uv) { return fmt::format("{},70,{}\n", 4 * i, uv); })));
}

TEST_CASE("the order of day and month comes from the file or the user, and is never guessed") {
    const auto startOf = [](std::string_view before, std::string_view after, DateOrder order) {
        const Recording recording =
            read(linesOf("time,ecg_uv\n",
                         [&](int i, int uv) {
                             const bool isLater = i >= 250 && before != after;
                             const int ms = 4 * i - (isLater ? 1000 : 0);
                             return isLater || before == after
                                        ? fmt::format("{} 00:00:{:06.3f},{}\n", after, ms / 1000.0, uv)
                                        : fmt::format("{} 23:59:59.{:03},{}\n", before, ms, uv);
                         }),
                 {.dateOrder = order});
        checkMadeUpEcg(recording);
        return recording.start ? recording.start->iso().substr(0, 10) : notesOf(recording);
    };
    CHECK_THAT(startOf("3/5/2024", "3/5/2024", DateOrder::Unknown), Contains("3/5/2024") && Contains("--date-order"));
    CHECK(startOf("3/5/2024", "3/5/2024", DateOrder::MonthFirst) == "2024-03-05");
    CHECK(startOf("3/5/2024", "3/5/2024", DateOrder::DayFirst) == "2024-05-03");
    CHECK(startOf("3/5/2024", "3/6/2024", DateOrder::Unknown) == "2024-03-05");
    CHECK(startOf("3/12/2024", "3/13/2024", DateOrder::Unknown) == "2024-03-12");
    CHECK(startOf("3/5/2024", "4/5/2024", DateOrder::Unknown) == "2024-05-03");
}

TEST_CASE("the columns that are asked for are those of the accelerometer's file") {
    const Scratch folder;
    const auto ecg = folder.write(
        "a.csv", linesOf("time_ms,ecg_uv\n", [](int i, int uv) { return fmt::format("{},{}\n", 4 * i, uv); }));
    const auto other =
        folder.write("b.csv", linesOf(
                                  "time_ms,heat,up,side,ahead\n",
                                  [](int i, int) { return fmt::format("{},31,1.0,0.1,0.2\n", 20 * i); }, 600));
    CHECK_THROWS_WITH(openRecording(ecg, {.accelerationFile = other.string()}),
                      Contains("b.csv") && Contains("--acc-columns"));
    CHECK(openRecording(ecg, {.accelerationColumns = {{3, 4, 5}}, .accelerationFile = other.string()})
              .acceleration.at(0)
              .values[2] == 0.2F);
}

} // namespace ecgait::test
