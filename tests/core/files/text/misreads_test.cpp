// Tables in which one guess might overrule a better one.
#include "core/files/channels.h"
#include "core/files/text/table_reader.h"
#include "core/signal/text.h"
#include "tests/support/tables.h"

namespace ecgait::test {
namespace {

const ReadOptions withRate{.rate = Hertz(250.0)};

/// In `form`, {0} is the time in ms, {1} the microvolts, and {2} the time in s.
std::string tableIn(const std::string& head, const std::string& form) {
    return linesOf(head, [&](int i, int uv) { return fmt::format(fmt::runtime(form), 4 * i, uv, i / 250.0); });
}

std::pair<Recording, TableFormat> readAndShown(const std::string& text, ReadOptions options = {}) {
    TableFormat shown;
    options.onTable = [&shown](const TableDescription& table) { shown = table.format; };
    Recording recording = read(text, options);
    return {std::move(recording), shown};
}

} // namespace

TEST_CASE("a mark that shows late groups thousands only after whole hundreds, and is shown as it was used") {
    const auto [before, cell, value] = GENERATE(table<std::string, std::string, float>(
        {{"0", "1.609", 1.609F}, {"0", "1,609", 1.609F}, {"950", "1.609", 1609.0F}, {"950", "1,609", 1609.0F}}));
    const std::string text = linesOf(
        "time_ms;ecg\n",
        [&early = before, &late = cell](int i, int) { return fmt::format("{};{}\n", 4 * i, i < 3500 ? early : late); },
        4000);
    const auto [recording, shown] = readAndShown(text);
    CHECK(recording.ecg.at(0).values.back() == value);
    CHECK(read(text, {.table = shown}).ecg.at(0).values.back() == value);
}

TEST_CASE("the times show which mark groups the ECG's thousands") {
    const bool isGerman = GENERATE(true, false);
    const Recording recording = read(linesOf(isGerman ? "time_s;ecg_uv\n" : "time_s,ecg_uv\n", [&](int i, int uv) {
        return fmt::format(fmt::runtime(isGerman ? "{},{:03};{}.{:03}\n" : "{}.{:03},\"{},{:03}\"\n"), i / 250,
                           i % 250 * 4, (3000 + uv) / 1000, (3000 + uv) % 1000);
    }));
    CHECK(1000.0 * recording.ecg.at(0).values[7] == near(3000 + microvoltsAt(7), 1e-3));
}

TEST_CASE("no ECG has thousands of volts, whatever mark the times have") {
    const Recording recording = read(
        linesOf("time_s;ecg_v\n", [](int i, int) { return fmt::format("{:.3f};1,{}\n", i / 250.0, 600 + i % 50); }));
    CHECK(recording.ecg.at(0).values[7] == near(1607.0, 1e-3));
    CHECK_THAT(notesOf(recording), Contains("may group thousands"));
}

TEST_CASE("no ECG swings by only a few microvolts, if its mark may group thousands") {
    const std::string mark = GENERATE(".", ",");
    const std::string text = linesOf("time_ms\tecg_uv\n", [&](int i, int uv) {
        return fmt::format("{}\t{}{}{:03}\n", 4 * i, (3000 + uv) / 1000, mark, (3000 + uv) % 1000);
    });
    const auto [recording, shown] = readAndShown(text);
    CHECK(1000.0 * recording.ecg.at(0).values[7] == near(3000 + microvoltsAt(7), 1e-3));
    CHECK_THAT(notesOf(recording), Contains("may group thousands"));
    CHECK(read(text, {.table = shown}).ecg.at(0).values == recording.ecg[0].values);
    const Recording overruled = read(text, {.table = {.decimalMark = mark == "." ? "point" : "comma"}});
    CHECK(1e6 * overruled.ecg.at(0).values[7] == near(3000 + microvoltsAt(7), 1e-2));
    const Recording inMillivolts = read(replaced(text, "_uv", "_mv"));
    CHECK(1000.0 * inMillivolts.ecg.at(0).values[7] == near(3000 + microvoltsAt(7), 1e-2));
}

TEST_CASE("a quiet start on an offset stays in decimals") {
    const Recording recording = read(linesOf(
        "time_ms,ecg_uv\n",
        [](int i, int uv) { return fmt::format("{},{:.3f}\n", 4 * i, i < 3500 ? 50.0 + noiseAt(i) : uv + 0.125); },
        4000));
    CHECK(1000.0 * recording.ecg.at(0).values.back() == near(microvoltsAt(3999) + 0.125, 1e-3));
}

TEST_CASE("numbered packets are found between other numbered columns, with the axes beside them") {
    const std::string ecg = GENERATE("ecg0,ecg1,ecg2,ecg3,ecg4", "ecg[0],ecg[1],ecg[2],ecg[3],ecg[4]");
    const std::string axes = GENERATE("ax_g,ay_g,az_g,a,b,c", "x_g,y_g,z_g,a,b,c", "acc_x,acc_y,acc_z,accuracy,b,c",
                                      "acc_x,acc_y,acc_z,gyro_x,gyro_y,gyro_z");
    CAPTURE(ecg, axes);
    const Recording recording =
        read(linesOf("# unit: uV\ntime_ms,rr1,rr2," + ecg + ',' + axes + '\n', [](int i, int uv) {
            return fmt::format("{},{}{}", i % 5 == 0 ? fmt::format("{},800,810", 4 * i + 16) : "", uv,
                               i % 5 == 4 ? fmt::format(",0,1,{:.1f},0,{:.1f},0\n", noiseAt(i) / 4, noiseAt(i + 1))
                                          : "");
        }));
    checkMadeUpEcg(recording);
    CHECK(recording.acceleration.at(0).rate.count() == near(50.0, 1e-6));
    CHECK(recording.acceleration[0].values[1] == 1.0F);
}

TEST_CASE("a trigger in a log's titles or rows leaves its markers alone") {
    const auto [title, inEachRow] = GENERATE(
        table<std::string, std::string>({{"# trigger: none\n", ""}, {"Trigger: off\n", ""}, {"", ",trigger:0"}}));
    const Recording recording = read(linesOf(title + "Sample rate: 250 Hz\n", [&more = inEachRow](int i, int uv) {
        return fmt::format("ecg_uv:{}{}{}\n", uv, more, i == 2900 ? ",marker:start walking" : "");
    }));
    checkMadeUpEcg(recording);
    REQUIRE(recording.markers.size() == 1);
    CHECK(recording.markers[0].text == "start walking");
    CHECK(recording.markers[0].time.count() == near(2900 * 0.004, 1e-6));
}

TEST_CASE("each column of markers is read") {
    const Recording recording = read(linesOf("time_ms,ecg_uv,marker,trigger\n", [](int i, int uv) {
        return fmt::format("{},{},{},{}\n", 4 * i, uv, i == 500 ? "walk" : "", i == 1000 ? 7 : 0);
    }));
    REQUIRE(recording.markers.size() == 2);
    CHECK(recording.markers[0].text == "walk");
    CHECK(recording.markers[1].text == "7");
}

TEST_CASE("a packet keeps its first sample, however its columns are numbered") {
    const std::string names = GENERATE("ecg0 [uV],ecg1,ecg2,ecg3,ecg4", "ecg_uv,ecg_uv.1,ecg_uv.2,ecg_uv.3,ecg_uv.4",
                                       "ecg [uV],ecg2,ecg3,ecg4,ecg5", "ecg1_uv,ecg2_uv,ecg3_uv,ecg4_uv,ecg5_uv",
                                       "samples [uV],Unnamed: 2,Unnamed: 3,Unnamed: 4,Unnamed: 5");
    const bool hasMore = names.starts_with("ecg") && GENERATE(true, false);
    CAPTURE(names);
    checkMadeUpEcg(read(linesOf("time_ms," + names + (hasMore ? ",hr\n" : "\n"), [&](int i, int uv) {
        return fmt::format("{},{}{}", i % 5 == 0 ? std::to_string(4 * i + 16) : "", uv,
                           i % 5 < 4 ? "" : (hasMore ? ",75\n" : "\n"));
    })));
}

TEST_CASE("packets may stand below a row of units, and their stamps be written as any column's") {
    const std::string units = GENERATE("ms;uV;-", "(ms);(µV);");
    const std::string form = GENERATE("{0}{1:03}", "{0},{1:03}", "{0}.{1:03}", "{0} {1:03}", "{0}{1:03} ms");
    CAPTURE(units, form);
    const Recording recording = read(linesOf("time;ecg;marker\n" + units + '\n', [&](int i, int uv) {
        const int ms = 4 * i + 96;
        const std::string stamp = ms < 1000 ? std::to_string(ms) + (form.ends_with("ms") ? " ms" : "")
                                            : fmt::format(fmt::runtime(form), ms / 1000, ms % 1000);
        return fmt::format("{}{}{}", i % 25 == 0 ? stamp + ";[" : ", ", uv,
                           i % 25 < 24 ? "" : (i > 2000 ? "];walk\n" : "];\n"));
    }));
    checkMadeUpEcg(recording);
    REQUIRE(recording.markers.size() == 1);
    CHECK(recording.markers[0].time.count() == near(2024 * 0.004, 1e-6));
}

TEST_CASE("dashes in a row of units are no packet of missing samples") {
    checkMadeUpEcg(read(linesOf("time,ecg0_uv,ecg1_uv,ecg2_uv,ecg3_uv,ecg4_uv\nms,-,-,-,-,-\n", [](int i, int uv) {
        return fmt::format("{},{}{}", i % 5 == 0 ? std::to_string(4 * i + 16) : "", uv, i % 5 < 4 ? "" : "\n");
    })));
}

TEST_CASE("packets keep their stamps below a title of two cells, and when their clock starts again") {
    const std::string head = GENERATE("device,Belt\nms,ecg_uv\n", "device,Belt\nms,uV\n", "time_ms,ecg_uv\n");
    const int wrap = GENERATE(4096, 65536);
    const Recording recording = read(linesOf("# Sample rate: 250 Hz\n" + head, [wrap](int i, int uv) {
        const std::string start = fmt::format("{},[", (4 * i + (i < 500 ? 96 : 1096)) % wrap);
        return fmt::format("{}{}{}", i % 25 == 0 ? start : ", ", uv, i % 25 < 24 ? "" : "]\n");
    }));
    REQUIRE(recording.ecg.size() > 1);
    CHECK(recording.ecg[1].start.count() == near(3.0, 0.002));
    CHECK(1000.0 * recording.ecg[1].values[7] == near(microvoltsAt(507), 1e-3));
}

TEST_CASE("a packet needs neither brackets nor a stamp") {
    checkMadeUpEcg(read(linesOf("device,ecg_uv\n",
                                [](int i, int uv) {
                                    return fmt::format("{}{}{}", i % 25 == 0 ? "belt,\"" : " ", uv,
                                                       i % 25 < 24 ? "" : "\"\n");
                                }),
                        withRate));
}

TEST_CASE("a log's messages and the blanks after a value are no values") {
    const std::string head = "ECG: sensor is ready\nINFO: a b c\nINFO: a b c\nINFO: a b c\nSample rate: 250 Hz\n";
    const Recording recording = read(linesOf(head, [](int i, int uv) {
        return fmt::format("ECG: {} uV | marker: {} | bpm: 75\n", uv, i == 500 ? "go on" : "none");
    }));
    checkMadeUpEcg(recording);
    REQUIRE(recording.markers.size() == 1);
    CHECK(recording.markers[0].text == "go on");
}

TEST_CASE("a delay in milliseconds is not the packets' stamp") {
    checkMadeUpEcg(read(linesOf("delay_ms,time_ms,ecg_uv\n", [](int i, int uv) {
        const std::string start = fmt::format("{},{},[", i == 0 ? 1 : 20 + i % 7, 4 * i + 96);
        return fmt::format("{}{}{}", i % 25 == 0 ? start : ", ", uv, i % 25 < 24 ? "" : "]\n");
    })));
}

TEST_CASE("rows that share round times are said to be unclear, unless they start between two ticks") {
    const int early = GENERATE(0, 7);
    const Recording recording = read(
        linesOf("time_ms,ecg_uv\n", [&](int i, int uv) { return fmt::format("{},{}\n", (i + early) / 25 * 100, uv); }));
    checkMadeUpEcg(recording);
    CHECK(holds(notesOf(recording), "if they are packets' stamps") == (early == 0));
}

TEST_CASE("a device's counter beside the axes does not move them from the ECG's rows") {
    const Recording recording =
        read(tableIn("time_s,ecg_uv,acc_timestamp,acc_x_g,acc_y_g,acc_z_g\n", "{2},{1},{0}000,0,1,0\n"));
    CHECK(recording.acceleration.at(0).start == Seconds{});
    CHECK(recording.acceleration[0].rate == Hertz(250.0));
}

TEST_CASE("a remark beside the first sample makes no column") {
    checkMadeUpEcg(read(linesOf("time_ms,ecg_uv\n", [](int i, int uv) {
        return fmt::format("{},{}{}\n", 4 * i, uv, i == 0 ? ",start" : "");
    })));
}

TEST_CASE("what is shown of a table reads it the same way again") {
    const auto [head, form] = GENERATE(table<std::string, std::string>({
        {"time_ms,ecg_uv,note\n", "{0},{1},\n"},
        {"time_ms,value_uv,phone_time\n", "{0},{1},{2}\n"},
        {"time,ecg_uv\n", "03/05/2024 10:15:{2:06.3f},{1}\n"},
    }));
    const std::string text = tableIn(head, form);
    const auto [first, shown] = readAndShown(text);
    const Recording again = read(text, {.table = shown});
    CAPTURE(head, shown.columns);
    checkMadeUpEcg(again);
    CHECK(again.start.has_value() == first.start.has_value());
}

TEST_CASE("the ECG and the accelerometer may each have their times beside them") {
    const int rowsOfAxes = GENERATE(3000, 600);
    const Recording recording = read(linesOf("ecg_time_s,ecg_uv,acc_time_s,acc_x,acc_y,acc_z\n", [&](int i, int uv) {
        return fmt::format("{},{},{}\n", i / 250.0, uv,
                           i < rowsOfAxes ? fmt::format("{},0,1000,{}", 0.5 + i / 50.0, i % 9) : ",,,");
    }));
    checkMadeUpEcg(recording);
    CHECK(recording.acceleration.at(0).rate == Hertz(50.0));
    CHECK(recording.acceleration[0].start.count() == near(0.5, 1e-9));
    CHECK(sampleCount(recording.acceleration) == static_cast<std::size_t>(rowsOfAxes));
}

TEST_CASE("a row may hold a packet of each sensor") {
    const Recording recording = read(linesOf("time_ms,ecg_uv,gyro,acc\n", [](int i, int uv) {
        return (i % 10 == 0 ? fmt::format("{},\"[", 4 * i + 36) : ", ") + std::to_string(uv) +
               (i % 10 == 9 ? "]\",\"[[0, 1, 0], [0, 1, 0]]\",\"[[0, 1000, 0], [500, 1000, 0]]\"\n" : "");
    }));
    checkMadeUpEcg(recording);
    CHECK(recording.acceleration.at(0).start.count() == near(0.016, 1e-9));
    CHECK(recording.acceleration[0].values[3] == 0.5F);
}

TEST_CASE("single axes and a marker beside a packet belong to its last sample") {
    const bool isList = GENERATE(true, false);
    const std::string names = isList ? "ecg_uv" : "ecg0,ecg1,ecg2,ecg3,ecg4";
    const Recording recording =
        read(linesOf("# unit: uV\ntime_ms," + names + ",acc_x_g,acc_y_g,acc_z_g,marker\n", [&](int i, int uv) {
            const std::string start = fmt::format("{},{}", 4 * i + 16, isList ? "\"[" : "");
            const std::string end =
                fmt::format("{},0,1,{},{}\n", isList ? "]\"" : "", i == 9 ? 0.5 : 0.0, i > 2500 ? "walk" : "");
            return (i % 5 == 0 ? start : ",") + std::to_string(uv) + (i % 5 == 4 ? end : "");
        }));
    checkMadeUpEcg(recording);
    REQUIRE(recording.markers.size() == 1);
    CHECK(recording.markers[0].text == "walk");
    CHECK(recording.markers[0].time.count() == near(2504 * 0.004, 1e-6));
    CHECK(recording.acceleration.at(0).start.count() == near(0.016, 1e-9));
    CHECK(recording.acceleration[0].values[5] == 0.5F);
}

TEST_CASE("the first marker of a labelled log may come late") {
    const bool isJson = GENERATE(true, false);
    const std::string label = GENERATE("marker", "Marker", "trigger");
    const std::string marker = isJson ? ", \"" + label + R"(": "walk")" : ',' + label + ":walk";
    const Recording recording = read(linesOf("", [&](int i, int uv) {
        return isJson ? fmt::format("{{\"time_ms\": {}, \"ecg_uv\": {}{}}}\n", 4 * i, uv, i == 2900 ? marker : "")
                      : fmt::format("time_ms:{},ecg_uv:{}{}\n", 4 * i, uv, i == 2900 ? marker : "");
    }));
    checkMadeUpEcg(recording);
    REQUIRE(recording.markers.size() == 1);
    CHECK(recording.markers[0].text == "walk");
    CHECK(recording.markers[0].time.count() == near(2900 * 0.004, 1e-6));
}

TEST_CASE("whatever stands for a sample takes one place") {
    const auto [form, mark] = GENERATE(table<std::string, std::string>({{"ecg:{}\n", "ecg:nan\n"},
                                                                        {"{{\"ecg\":{}}}\n", "{\"ecg\":null}\n"},
                                                                        {"ecg:{}\n", "AD8232 leads off\n"},
                                                                        {"{}\n", "Lead 1 off\n"},
                                                                        {"{}\n", "!!! LEADS OFF !!!\n"},
                                                                        {"{};", "Elektrode lose;"}}));
    const Recording recording =
        read(linesOf("", [&sample = form, &hole = mark](
                             int i, int uv) { return i / 250 == 4 ? hole : fmt::format(fmt::runtime(sample), uv); }),
             withRate);
    CAPTURE(form, mark);
    REQUIRE(recording.gaps().size() == 1);
    CHECK(recording.gaps()[0].start.count() == near(4.0, 1e-6));
    CHECK(recording.gaps()[0].end.count() == near(5.0, 1e-6));
}

TEST_CASE("a value that is cut off is no sample") {
    const std::string lines = tableIn("", "{{\"time_ms\": {0}, \"ecg_uv\": {1}}}\n");
    checkMadeUpEcg(read(lines + R"({"time_ms": 12000, "ecg_uv": 21111)"));
    const std::string packets = linesOf("time_ms,ecg_uv\n", [](int i, int uv) {
        return (i % 50 == 0 ? fmt::format("{},\"[", 4 * i + 196) : ", ") + std::to_string(uv) +
               (i % 50 == 49 ? "]\"\n" : "");
    });
    checkMadeUpEcg(read(packets + "12196,\"[17, 18, 1"));
    checkMadeUpEcg(read(tableIn("[", R"({{"time_ms": {0}, "ecg_uv": {1}}}, )") + R"({"time_ms": 12000, "ecg_uv": 2)"));
}

TEST_CASE("titles and labels that resemble others keep their meaning") {
    const auto [head, form] = GENERATE(table<std::string, std::string>({
        {"Interval= 4 ms\ntime_ms,ecg_uv\n", "{0},{1}\n"},
        {"# fs=250, unit=uV\n", "{1}\n"},
        {"# fs=250\n# Gain: 1,000 adu/mV\necg\n", "{1}\n"},
        {"\"Sample rate\",\"250\",\"250\"\necg_uv,light\n", "{1},7\n"},
        {"", "10:15:{2:06.3f} status=ok ecg_uv={1}\n"},
        {"", "time_ms = {0} ecg_uv = {1} min = 400\n"},
        {"time\tdevice\tecg_uv\n", "10:15:{2:06.3f}\tA0:9E:1A:12:34:56\t{1}\n"},
    }));
    CAPTURE(head, form);
    checkMadeUpEcg(read(tableIn(head, form)));
    CHECK_THROWS_AS(read(tableIn(GENERATE("Patient 112; 250 Hz\n", "Signal 100, 250 Hz\n"), "{1}\n")), NeedsChoice);
}

TEST_CASE("a missing value in LabChart's export with blanks leaves the channels in their places") {
    const Recording recording =
        read(linesOf("Interval= 4 ms\nChannelTitle= ECG Belt\nRange= 2.000 mV 10.000 V\n", [](int i, int uv) {
            return fmt::format("{:.3f} {} 11.000\n", i / 250.0, i == 1000 ? "NaN" : std::to_string(uv / 1000.0));
        }));
    CHECK(sampleCount(recording.ecg) == 2999);
    CHECK(recording.gaps().at(0).start.count() == near(4.0, 1e-6));
}

TEST_CASE("a sheet without rows is refused") {
    CHECK_THROWS_WITH(readRows({.rows = [](const RowSink& /*sink*/) {}}, {}), Contains("without rows of numbers"));
}

TEST_CASE("names alone are refused, whatever row is said to be the first") {
    CHECK_THROWS_WITH(read("time,ecg\n", {.table = {.firstRow = "1"}}), Contains("without rows of numbers"));
}

} // namespace ecgait::test
