#include "tests/support/tables.h"

namespace ecgait::test {
namespace {

/// A line for each 50 samples, stamped with the last one's time, and what `after` gives for that packet's number.
std::string packetLines(const std::function<std::string(int)>& after) {
    return linesOf("", [&](int i, int uv) {
        return (i % 50 == 0 ? fmt::format(R"({{"type": "ECG", "time_ms": {}, "uV": [)", 4 * (i + 49)) : ", ") +
               std::to_string(uv) + (i % 50 == 49 ? "]}" + after(i / 50) : "");
    });
}

} // namespace

TEST_CASE("JSON lines may mix the ECG's packets with the accelerometer's") {
    const std::string key = GENERATE("uV", "acc");
    const Recording recording = read(packetLines([&](int packet) {
        return fmt::format("\n{{\"type\": \"ACC\", \"time_ms\": {}, \"{}\": [[0, 1000, 0], [0, 1000, 0], [0, 1000, 0], "
                           "[0, 1000, 0], [500, 1000, 0]]}}\n",
                           200 * packet + 170, key);
    }));
    checkMadeUpEcg(recording);
    const SampleBlock& acceleration = recording.acceleration.at(0);
    CHECK(acceleration.rate == Hertz(25.0));
    CHECK(acceleration.start.count() == near(0.01, 1e-6));
    CHECK(acceleration.values[12] == 0.5F);
}

TEST_CASE("JSON lines go on after one that is cut off, which leaves a gap") {
    const std::string whole = packetLines([](int /*packet*/) { return "\n"; });
    const std::size_t line = whole.find(R"({"type": "ECG", "time_ms": 4196)");
    const std::size_t kept = GENERATE(range<std::size_t>(1, 60));
    const Recording recording = read(whole.substr(0, line + kept) + whole.substr(whole.find('\n', line)));
    CAPTURE(whole.substr(line, kept));
    REQUIRE(recording.ecg.size() == 2);
    CHECK(recording.ecg[0].size() == 1000);
    CHECK(recording.ecg[1].end().count() == near(12.0, 1e-6));
    CHECK(recording.ecg[1].start.count() == near(4.2, 1e-6));
    CHECK(1000.0 * recording.ecg[1].values.back() == near(microvoltsAt(2999), 1e-3));
    CHECK_THAT(notesOf(recording), Contains("cut off"));
}

TEST_CASE("a first line of JSON may state the rate and the unit of the packets below it") {
    const std::string packets = linesOf("", [](int i, int uv) {
        return (i % 50 == 0 ? R"({"samples": [)" : ", ") + std::to_string(uv) + (i % 50 == 49 ? "]}\n" : "");
    });
    checkMadeUpEcg(read("{\"sample_rate\": 250, \"unit\": \"uV\"}\n" + packets));
}

TEST_CASE("a packet's stamp is its last sample's, also where the stamps are round") {
    const bool isJson = GENERATE(false, true);
    const std::string text = linesOf(isJson ? "" : "time_s,ecg_uv\n", [&](int i, int uv) {
        const std::string start =
            fmt::format(fmt::runtime(isJson ? R"({{"time_s": {}, "ecg_uv": [)" : "{},\"["), 1'700'000'001 + i / 250);
        return (i % 250 == 0 ? start : ", ") + std::to_string(uv) + (i % 250 < 249 ? "" : (isJson ? "]}\n" : "]\"\n"));
    });
    const Recording recording = read(text);
    checkMadeUpEcg(recording);
    CHECK(recording.start.value().seconds - 1.7e9 == near(0.004, 1e-4));
}

} // namespace ecgait::test
