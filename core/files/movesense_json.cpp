#include "core/files/movesense_json.h"

#include "core/files/channels.h"
#include "core/files/companions.h"
#include "core/files/json_table.h"
#include "core/files/json_text.h"
#include "core/files/text/table_choice.h"
#include "core/files/text/table_reader.h"
#include "core/files/text/text_input.h"
#include "core/files/time_axis.h"
#include "core/signal/sensor_scales.h"
#include "core/signal/text.h"
#include "core/signal/words.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <set>

namespace ecgait {
namespace {

using Json = nlohmann::json;

struct PacketStream {
    std::vector<double> stamps; // in seconds, at each packet's first sample
    std::vector<float> values;

    void add(std::optional<double> milliseconds, std::span<const float> packet, std::size_t channels) {
        stamps.push_back(milliseconds.value_or(NAN) / 1000.0);
        values.insert(values.end(), packet.begin(), packet.end());
        stamps.resize(values.size() / channels, NAN);
    }
};

/// Gathers packets as the parser passes them. A packet is an object with `Samples` or `ArrayAcc`.
class PacketFinder : public nlohmann::json_sax<Json> {
public:
    bool null() override { return add(NAN); }
    bool boolean(bool /*value*/) override { return true; }
    bool number_integer(number_integer_t value) override { return add(static_cast<double>(value)); }
    bool number_unsigned(number_unsigned_t value) override { return add(static_cast<double>(value)); }
    bool number_float(number_float_t value, const string_t& /*text*/) override { return add(value); }
    bool string(string_t& text) override {
        const std::optional<double> number = toNumber(text);
        return number || (!m_keys.empty() && m_keys.back() == "samples") ? add(number.value_or(NAN)) : true;
    }
    bool binary(binary_t& /*value*/) override { return true; }
    bool start_array(std::size_t /*size*/) override { return true; }
    bool end_array() override { return true; }

    bool start_object(std::size_t /*size*/) override {
        m_keys.emplace_back();
        return true;
    }
    bool key(string_t& name) override {
        m_keys.back() = lowered(name);
        if (names.size() < 12 && m_keys.size() <= 2) {
            names.insert(printable(name.substr(0, 40)));
        }
        return true;
    }
    bool end_object() override {
        if (m_keys.size() == m_packetDepth) {
            endPacket();
        }
        m_keys.pop_back();
        return true;
    }
    bool parse_error(std::size_t place, const std::string& /*token*/, const Json::exception& /*error*/) override {
        brokenAt = place;
        return false;
    }

    /// "mV" streams hold whole microvolts, or millivolts with decimals. A stray value must not decide which.
    [[nodiscard]] double millivoltsPerValue() const {
        const auto decimal =
            std::ranges::count_if(ecg.values, [](float value) { return std::abs(value - std::round(value)) > 0.0F; });
        const auto nonZero = std::ranges::count_if(ecg.values, [](float value) { return std::abs(value) > 0.0F; });
        return 2 * decimal > nonZero ? 1.0 : (m_saysMillivolts ? 1e-3 : movesenseMillivoltsPerCount);
    }

    PacketStream ecg;
    PacketStream acceleration;
    std::set<std::string> names;
    std::optional<std::size_t> brokenAt;
    std::optional<double> utcMicroseconds;
    std::optional<double> relativeMilliseconds;

private:
    [[nodiscard]] bool isUnder(std::string_view part) const {
        return std::ranges::any_of(m_keys, [part](const std::string& key) { return holds(key, part); });
    }

    bool add(double value) {
        const std::string_view key = m_keys.empty() ? std::string_view() : m_keys.back();
        const float sample = std::abs(value) < limits::largestValue ? static_cast<float>(value) : NAN;
        if (key == "samples") {
            m_samples.push_back(sample);
            m_packetDepth = m_keys.size();
        } else if (key == "timestamp") {
            m_stamp = std::abs(value) < limits::largestValue ? value : NAN;
        } else if (key.size() == 1 && key >= "x" && key <= "z" && m_keys.size() > 1 &&
                   m_keys[m_keys.size() - 2] == "arrayacc") {
            m_axes.at(static_cast<std::size_t>(key[0] - 'x')).push_back(sample / static_cast<float>(standardGravity));
            m_packetDepth = m_keys.size() - 1;
        } else if (key == "utctime" || key == "relativetime") {
            std::optional<double>& field = key == "utctime" ? utcMicroseconds : relativeMilliseconds;
            field = field.value_or(value);
        }
        return true;
    }

    void endPacket() {
        if (!m_samples.empty() &&
            (isUnder("ecg") || m_keys.size() == 1 || m_keys.front() == "data" || m_keys.front() == "body")) {
            m_saysMillivolts = isUnder("mv");
            ecg.add(m_stamp, m_samples, 1);
        }
        if (const std::vector<float> packet = interleaved(m_axes); !packet.empty()) {
            acceleration.add(m_stamp, packet, 3);
        }
        m_samples.clear();
        m_axes = {};
        m_stamp.reset();
        m_packetDepth = 0;
    }

    std::vector<std::string> m_keys; // of the objects that are open
    std::size_t m_packetDepth = 0;
    std::vector<float> m_samples;
    std::array<std::vector<float>, 3> m_axes;
    std::optional<double> m_stamp;
    bool m_saysMillivolts = false;
};

Signal trackOf(PacketStream packets, Unit unit, std::optional<Hertz> rate, std::vector<std::string>& notes) {
    if (packets.values.empty()) {
        return {};
    }
    const std::optional<double> step = usualStep(packets.stamps);
    if (!step && !rate) {
        throw NeedsChoice(Error("the packets' stamps do not tell the rate", Remedy::GiveRate), {{"Samples", "mV"}});
    }
    if (step && rate) {
        notes.emplace_back("the rate given was ignored: this file's own times hold");
    }
    const std::vector<RowSegment> segments =
        step ? segmentsOfStamps(packets.stamps, notes) : std::vector{RowSegment{0, packets.stamps.size(), {}, *rate}};
    return signalOnSegments(
        {unit == Unit::G ? Stream::Acceleration : Stream::Ecg, unit, {}, Hertz(1.0), std::move(packets.values)},
        segments);
}

/// By the keys that only its programs write, or by a packet's two keys with their capitals.
bool isFromMovesense(std::string_view text) {
    return holdsAny(text, {"\"Meas\"", "\"MeasECG", "\"MeasAcc", "\"MeasIMU", "\"ArrayAcc\"", "\"ArrayGyro\""}) ||
           (holds(text, "\"Samples\"") && holds(text, "\"Timestamp\""));
}

StampedRecording readPackets(const std::string& text, const ReadOptions& options, bool needsEcg) {
    PacketFinder finder;
    Json::sax_parse(text, &finder);
    if (needsEcg && finder.ecg.values.empty()) {
        throw Error(
            finder.brokenAt
                ? fmt::format("the JSON is cut off or damaged at byte {}, and gives no ECG", *finder.brokenAt - 1)
                : fmt::format("this JSON holds no Movesense ECG, only: {}", fmt::join(finder.names, ", ")));
    }
    Recording recording{.format = "movesense",
                        .ecgOrigin = "the ECG packets",
                        .accelerationOrigin = "ArrayAcc",
                        .timing = "the packets' stamps"};
    if (finder.brokenAt) {
        recording.notes.push_back(fmt::format(
            "the JSON is cut off or damaged at byte {}; the packets before it were read", *finder.brokenAt - 1));
    }
    const EcgScale scale = options.ecgUnit ? ecgScale(*options.ecgUnit, recording.notes)
                                           : EcgScale{Unit::Millivolts, finder.millivoltsPerValue()};
    for (float& value : finder.ecg.values) {
        value = static_cast<float>(value * scale.factor);
    }
    recording.ecg = trackOf(std::move(finder.ecg), scale.unit, options.rate, recording.notes);
    recording.acceleration = trackOf(std::move(finder.acceleration), Unit::G, {}, recording.notes);
    const double start = finder.utcMicroseconds.value_or(NAN) / 1e6 - finder.relativeMilliseconds.value_or(NAN) / 1e3;
    recording.start = isEpochTime(start) ? std::optional(StartTime{start, 0}) : std::nullopt;
    return {std::move(recording), {}, 1e-3};
}

} // namespace

std::vector<std::string> companionsOfMovesenseJson(InputFile& file) {
    return siblingOf(file.folder(), file.name(), "ecg_stream", "acc_stream");
}

Recording readMovesenseJson(InputFile& file, const ReadOptions& options) {
    std::string start;
    TextInput(file).appendTo(start);
    if (const std::uint64_t limit = isFromMovesense(start) ? limits::largestUnpacked : limits::largestJsonTable;
        file.size() > limit) {
        throw Error(fmt::format("this JSON has {} MiB, which is over the limit of {} MiB; save it as CSV, or in parts",
                                file.size() >> 20U, limit >> 20U));
    }
    const std::string text = asOneArray(file);
    if (std::optional<std::string> table = isFromMovesense(text) ? std::nullopt : tableOfJson(text)) {
        InputFile plain = file.withBytes(std::move(*table));
        Recording recording = readTable(plain, options);
        recording.format = "json";
        return recording;
    }
    StampedRecording stamped = readPackets(text, options, true);
    addCompanion(stamped, file.folder(), companionsOfMovesenseJson(file), options,
                 [](InputFile& other) { return readPackets(asOneArray(other), {}, false); });
    return startingAtZero(std::move(stamped.recording));
}

} // namespace ecgait
