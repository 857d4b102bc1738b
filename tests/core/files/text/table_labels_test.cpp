#include "core/files/channels.h"
#include "tests/support/reading.h"
#include "tests/support/testing.h"

#include <fmt/core.h>

namespace ecgait::test {
namespace {

/// Each row is `form`, with the time in seconds for {0} and a sample for {1}.
std::string withRows(std::string text, std::string_view form) {
    for (int row = 0; row < 200; ++row) {
        text += fmt::format(fmt::runtime(form), row / 250.0, (row * 37 % 201 - 100) / 100.0) + '\n';
    }
    return text;
}

} // namespace

TEST_CASE("the rate stated above a table is the ECG's, however it is written") {
    const auto [lines, hz] = GENERATE(table<std::string, double>({
        {"Sample rate: 1,000 Hz", 1000.0},
        {"Sample rate: 1 000 Hz", 1000.0},
        {"Abtastrate: 1.000 Hz", 1000.0},
        {"# fs = 1e3", 1000.0},
        {"Sample rate: 1.000 kHz", 1000.0},
        {"Sample rate: 250.000 Hz", 250.0},
        {"Sample rate: 130,05 Hz.", 130.05},
        {"Accelerometer sample rate: 50 Hz\nECG sample rate: 200 Hz", 200.0},
        {"Accelerometer sample rate: 50 Hz\nSample rate: 200 Hz", 200.0},
        {"# ACC sample rate 50 Hz, ECG sample rate 200 Hz", 200.0},
    }));
    CAPTURE(lines);
    CHECK(read(withRows(lines + "\nECG (mV)\n", "{1:.2f}")).ecg.at(0).rate.count() == near(hz, 1e-9));
}

TEST_CASE("a stated rate that may not be the ECG's is not taken in silence") {
    CHECK_THROWS_AS(read(withRows("Sample rate: 50 Hz\nSample rate: 200 Hz\nECG (mV)\n", "{1:.2f}")), NeedsChoice);
    CHECK_THAT(notesOf(read(withRows("Gyro sample rate: 50 Hz\nECG (mV)\n", "{1:.2f}"))), Contains("--rate"));
}

TEST_CASE("a word inside another does not rule a column out") {
    const Recording recording =
        read(withRows("current_time,ECG heartrate,ECG calibrated [mV]\n", "{0:.3f},61,{1:.2f}"));
    CHECK(recording.ecg.at(0).rate.count() == 250.0);
    CHECK_THAT(recording.ecgOrigin, Contains("calibrated"));
}

TEST_CASE("voltages that are left out beside an accelerometer are pointed to") {
    const Recording recording =
        read(withRows("time_s,Chest [mV],Back [mV],x_g,y_g,z_g\n", "{0:.3f},{1:.2f},{1:.2f},0.0,1.0,0.0"));
    CHECK(recording.ecg.empty());
    CHECK_THAT(notesOf(recording), Contains("\"Chest [mV]\"") && Contains("--ecg-channel"));
}

TEST_CASE("the start keeps the time zone that a table gives") {
    const auto [zone, shown] = GENERATE(
        table<std::string, std::string>({{"+02:00", "+02:00"}, {"-0330", "-03:30"}, {"Z", "+00:00"}, {"", ""}}));
    CHECK(read(withRows("time,ecg_mv\n", "2026-03-01T10:00:{0:06.3f}" + zone + ",{1:.2f}")).start.value().iso() ==
          "2026-03-01T10:00:00.000" + shown);
}

} // namespace ecgait::test
