#include "core/signal/text.h"
#include "core/sources/belts/polar.h"
#include "tests/support/reading.h"
#include "tests/support/testing.h"

#include <fmt/core.h>

namespace ecgait::test {
namespace {

std::string repeated(int count, const std::function<std::string(std::int64_t)>& part) {
    std::string text;
    for (int i = 0; i < count; ++i) {
        text += part(i);
    }
    return text;
}

} // namespace

TEST_CASE("Polar Sensor Logger's accelerometer is found, and aligned on the sensor's clock") {
    constexpr std::int64_t start = 599'616'000'000'000'000;
    const Scratch folder;
    const auto ecg = folder.write(
        "Polar_H10_AB_20240101_100000_ECG.txt",
        "Phone timestamp;sensor timestamp [ns];timestamp [ms];ecg [uV]\r\n" + repeated(1300, [](std::int64_t i) {
            return fmt::format("2024-01-01T10:00:{:06.3f};{};0.0;{}\r\n", static_cast<double>(i) / 125.0,
                               start + i * 7'689'350, i - 85);
        }));
    const auto acceleration = [](std::int64_t from) {
        return "Phone timestamp;sensor timestamp [ns];X [mg];Y [mg];Z [mg]\n" + repeated(100, [from](std::int64_t i) {
                   return fmt::format("2024-01-01T10:00:09.000;{};-1000;0;20\n", from + i * 40'000'000);
               });
    };
    folder.write("Polar_H10_AB_20240101_100001_ACC.txt", acceleration(start + 900'000'000'000));
    folder.write("Polar_H10_CD_20240101_100000_ACC.txt", acceleration(start));
    const auto own = folder.write("Polar_H10_AB_20240101_100009_ACC.txt", acceleration(start + 2'500'000'000));
    const Recording recording = openRecording(ecg);
    CHECK(recording.ecg.at(0).rate.count() == near(130.05, 1e-3));
    CHECK(recording.ecg[0].values[0] == -0.085F);
    CHECK(recording.acceleration.at(0).start.count() == near(2.5, 1e-6));
    CHECK(recording.acceleration[0].values[0] == -1.0F);
    CHECK(recording.start->iso() == "2024-01-01T10:00:00.000");
    CHECK(beltKindOf(recording) == polarH10().key);
    CHECK_THROWS_WITH(openRecording(own), Contains("_ECG"));
}

TEST_CASE("ECG Logger's ragged rows are read with their markers, and a cut-off stamp is passed over") {
    const std::string heading = GENERATE("time,ecg,hr,rr,marker\n", "");
    const Recording recording =
        read(heading + repeated(400, [](std::int64_t i) {
                 return i == 300 ? "17000000\n"
                                 : fmt::format("{},{}{}\n", 1'700'000'000'000'000'000 + i * 7'682'852,
                                               0.026 * static_cast<double>(i % 9),
                                               i == 130 ? ",61,980,up" : (i % 100 == 50 ? ",60,1000" : ""));
             }));
    CHECK(beltKindOf(recording) == polarH10().key);
    CHECK(recording.format == "ecg-logger");
    CHECK(recording.ecg.at(0).unit == Unit::Millivolts);
    CHECK(recording.ecg[0].rate.count() == near(130.16, 0.01));
    CHECK(sampleCount(recording.ecg) == 399);
    CHECK(recording.markers.at(0).text == "up");
    CHECK(recording.markers[0].time.count() == near(1.0, 0.01));
}

TEST_CASE("Movesense packets are read in every wrapping") {
    const auto [before, packet, after, millivolts] = GENERATE(table<std::string, std::string, std::string, double>({
        {R"({"Samples":[)", R"({{"MeasECGmV":{{"MeasECGmV":{{"Timestamp":{}}},"Samples":[1000,2,3,4]}}}},)", "{}]}",
         1.0},
        {R"({"Meas":{"ECG":[)", R"({{"Samples":[1000,2,3,4],"Timestamp":{}}},)", "{}]}}", 0.38147},
        {R"({"data":[)", R"({{"ecg":{{"Timestamp":{},"Samples":[1000,2,3,4]}}}},)", R"({"ecg":{"Timest)", 0.38147},
        {"", "{{\"ecg\":{{\"Timestamp\":{},\"Samples\":[1000,2,3,4]}}}}\n", "", 0.38147},
        {"timestamp,sample\n", "{},1000\n,2\n,3\n,4\n", "", 0.38147},
    }));
    const Recording recording = read(before +
                                     repeated(50,
                                              [form = packet](std::int64_t i) {
                                                  return i == 20 ? "" : fmt::format(fmt::runtime(form), 7000 + 20 * i);
                                              }) +
                                     after);
    CAPTURE(packet);
    CHECK(recording.format == "movesense");
    REQUIRE(recording.ecg.size() == 2);
    CHECK(recording.ecg[1].rate.count() == 200.0);
    CHECK(recording.ecg[1].start.count() == near(0.42, 1e-6));
    CHECK(recording.ecg[1].values[0] == near(millivolts, 1e-5));
}

TEST_CASE("a Movesense log gives its accelerometer in both shapes, on the ECG's counter") {
    const std::string axes = GENERATE(R"([{"x":0,"y":9.80665,"z":0},{"x":0,"y":4.903325,"z":0}])",
                                      R"([{"x":[0,0],"y":[9.80665,4.903325],"z":[0,0]}])");
    const Recording recording =
        read(R"({"Samples":[)" +
             repeated(50,
                      [&](std::int64_t i) {
                          return fmt::format(
                              R"({{"MeasECGmV":{{"MeasECGmV":{{"Timestamp":{}}},"Samples":[1,2,3,4,5,6,7,8]}}}},)"
                              R"({{"MeasIMU6":{{"MeasIMU6":{{"Timestamp":{}}},"ArrayGyro":{},"ArrayAcc":{}}}}},)",
                              7000 + 40 * i, 7100 + 40 * i, replaced(axes, "9.8", "70.0"), axes);
                      }) +
             "{}]}");
    CHECK(recording.ecg.at(0).rate == Hertz(200.0));
    CHECK(recording.ecg[0].values[7] == near(0.008, 1e-7));
    const SampleBlock& acceleration = recording.acceleration.at(0);
    CHECK(acceleration.rate == Hertz(50.0));
    CHECK(acceleration.start.count() == near(0.1, 1e-6));
    CHECK(acceleration.size() == 100);
    CHECK(acceleration.values[1] == near(1.0, 1e-6));
    CHECK(acceleration.values[4] == near(0.5, 1e-6));
}

TEST_CASE("Movesense Showcase's accelerometer is paired by name, and its gyroscope is not") {
    const Scratch folder;
    const auto ecg = folder.write("1_2_ecg_stream.csv", "timestamp,sample\n" + repeated(99, [](std::int64_t i) {
                                                            return fmt::format("{},5\n,6\n", 100 + 10 * i);
                                                        }));
    const std::string axes = "timestamp,x,y,z\n" + repeated(20, [](std::int64_t i) {
                                 return fmt::format("{},0.0,9.80665,0.1\n,0.0,9.7,0.1\n", 200 + 40 * i);
                             });
    CHECK_THROWS_WITH(openRecording(folder.write("1_2_gyro_stream.csv", axes)), Contains("no ECG"));
    CHECK(openRecording(ecg).acceleration.empty());
    folder.write("1_2_acc_stream.csv", axes);
    const SampleBlock acceleration = openRecording(ecg).acceleration.at(0);
    CHECK(acceleration.start.count() == near(0.1, 1e-6));
    CHECK(acceleration.values[1] == 1.0F);
}

TEST_CASE("OpenSignals' sensors are matched to their columns, and a skipped count is a gap") {
    const std::string sensors = GENERATE(R"("sensor":["RESPBIT","ECGBIT"],"label":["A1","A2"])",
                                         R"("sensor":["ECGBIT","RESPBIT"],"label":["A2","A1"])");
    const Recording recording = read(
        "# OpenSignals Text File Format\n# {\"a\":{" + sensors +
        R"(,"column":["nSeq","I1","A1","A2"],"resolution":[4,1,10,10],"device":"bitalino_rev","sampling rate":100}})" +
        "\n# EndOfHeader\n" + repeated(200, [](std::int64_t i) {
            return i / 3 == 30 ? "" : fmt::format("{}\t0\t100\t768\t\n", (i + 5) % 16);
        }));
    CHECK(recording.ecg.at(0).values[0] == 0.75F);
    CHECK(recording.ecg[0].rate.count() == 100.0);
    CHECK(recording.gaps().at(0).length().count() == near(0.03, 1e-6));
}

TEST_CASE("a Shimmer's own name does not make its battery an ECG") {
    const Recording recording =
        read("\"sep=,\"\nECG_1_Timestamp_FormattedUnix_CAL,ECG_1_EMG_CAL,ECG_1_ECG_RESP_24BIT_CAL,ECG_1_ECG_LA-RA_"
             "24BIT_CAL,ECG_1_ECG_LL-RA_24BIT_CAL,\nyyyy/mm/dd hh:mm:ss.000,mV,mV,mV,mV,\n" +
             repeated(4096, [](std::int64_t i) {
                 return fmt::format("2020/05/13 08:32:{:06.3f},4100,1,2,3.5,\n", static_cast<double>(i) / 1024.0);
             }));
    REQUIRE(recording.ecg.size() == 1);
    CHECK(recording.ecg[0].values[0] == 3.5F);
    CHECK(recording.ecg[0].rate.count() == near(1024.0, 0.5));
}

TEST_CASE("the Glasgow database's unlabelled accelerometer is known by gravity") {
    const Recording recording =
        read(repeated(300, [](std::int64_t i) { return fmt::format("{}e-4  0.001 0.002 0.5 9.7 1.0\n", i % 7); }),
             {.rate = Hertz(250.0), .ecgColumn = 1, .ecgUnit = "V"});
    CHECK(recording.ecg.at(0).values[1] == near(0.1, 1e-6));
    CHECK(recording.acceleration.at(0).values[1] == near(0.989, 1e-3));
    CHECK_THAT(notesOf(recording), Contains("m/s2"));
}

TEST_CASE("a WFDB record opens with a short data file, a length of 0 or a three-digit year") {
    const std::string length = GENERATE("4", "1000", "0", "4 10:00:00 01/02/101", "900000000000");
    const Scratch folder;
    folder.write("r.dat", std::string_view("\x64\xF0\x9C\x00\x08\x00\x07", 7)); // 100, -100, none, 0, and a stray byte
    const Recording recording = openRecording(
        folder.write("r.hea", "# made up\nr 1 360 " + length + "\nr.dat 212 200 12 0\n"), {.ecgColumn = 1});
    REQUIRE(recording.ecg.size() == 2);
    CHECK(recording.ecg[0].values == std::vector{0.5F, -0.5F});
    CHECK(recording.ecg[1].start * recording.ecg[1].rate == near(3.0, 1e-9));
    CHECK_THROWS_WITH(openRecording(folder / "r.dat"), Contains(".hea"));
}

TEST_CASE("one stray sample decides neither the scale nor the timing of Movesense JSON") {
    const std::string stray = GENERATE("300.5", "\"300\"", "\"lost\"");
    const std::string json =
        R"({"MeasECGmV":[)" +
        repeated(50,
                 [&](std::int64_t i) {
                     return fmt::format(R"({{"Timestamp":{},"Samples":[1000,{},3,4]}},)", 20 * i, i == 9 ? stray : "2");
                 }) +
        "{}]}";
    const Signal ecg = read(json).ecg;
    CHECK(ecg.front().values[0] == 1.0F);
    CHECK(ecg.size() == (stray == "\"lost\"" ? 2 : 1));
    CHECK(ecg.back().end().count() == near(1.0, 1e-6));
    CHECK(read(json, {.ecgUnit = "mV"}).ecg.front().values[0] == 1000.0F);
}

} // namespace ecgait::test
