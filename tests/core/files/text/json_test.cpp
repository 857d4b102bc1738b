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

TEST_CASE("the accelerometer's packets may hold objects") {
    const Recording recording = read(packetLines([](int packet) {
        return fmt::format("\n{{\"type\": \"ACC\", \"time_ms\": {}, \"uV\": [{{\"x\": 0, \"y\": 1000, \"z\": 0}}, "
                           "{{\"x\": 500, \"y\": 1000, \"z\": 0}}]}}\n",
                           200 * packet + 110);
    }));
    checkMadeUpEcg(recording);
    CHECK(recording.acceleration.at(0).start.count() == near(0.01, 1e-6));
    CHECK(recording.acceleration[0].values[3] == 0.5F);
}

TEST_CASE("short packets keep their unit, and a frequency beside the samples is their rate") {
    checkMadeUpEcg(read(linesOf("", [](int i, int uv) {
        return (i % 5 == 0 ? fmt::format(R"({{"time_ms": {}, "ecg_uv": [)", 4 * i) : ", ") + std::to_string(uv) +
               (i % 5 == 4 ? "]}\n" : "");
    })));
    const std::string samples = linesOf("", [](int, int uv) { return std::to_string(uv) + ','; });
    checkMadeUpEcg(read(R"({"notch": {"frequency": 50}, "raw": {"frequency": 250, "ecg_uv": [)" + samples + "]}}"));
}

TEST_CASE("Movesense's streams may be lists of their own, with the axes in any order and a flat start") {
    const std::string ecg = linesOf("", [](int i, int) {
        return fmt::format(R"({{"Timestamp": {}, "Samples": [0, {}]}},)", 10 * i, i < 2000 ? "0" : "0.25");
    });
    const std::string axes = linesOf("", [](int i, int) {
        return fmt::format(
            R"({{"Timestamp": {}, "ArrayAcc": [{{"z": 0, "y": 0, "x": 9.80665}}, {{"z": 0, "y": 0, "x": 0}}]}},)",
            20 * i);
    });
    const Recording recording = read(R"({"Meas": {"Acc": [)" + axes + R"(], "ECGmV": [)" + ecg + "]}}");
    CHECK(recording.ecg.at(0).values.back() == 0.25F);
    CHECK(recording.acceleration.at(0).rate == Hertz(100.0));
    CHECK(recording.acceleration[0].values[0] == near(1.0, 1e-6));
}

TEST_CASE("one list of samples beside a stamp is not Movesense's, and is refused if it is damaged") {
    const std::string start = R"({"startTimestamp": 1710497700000, "sampleRate": 250, "ecgSamples": [)" +
                              linesOf("", [](int, int uv) { return std::to_string(uv) + ','; });
    checkMadeUpEcg(read(start + "]}"), 1.0);
    CHECK_THROWS_WITH(read(start + "oops, 1, 2]}"), Contains("damaged at byte"));
}

TEST_CASE("the first of a pair is its time if it rises") {
    const std::string pairs = linesOf("", [](int i, int uv) { return fmt::format("[{}, {}],", i / 250.0, uv); });
    checkMadeUpEcg(read(R"({"ecg": [)" + pairs + "]}"), 1.0);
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
