#include "core/sources/belts/polar.h"

#include "core/sources/belts/byte_reader.h"

#include <fmt/core.h>

#include <bit>
#include <deque>
#include <utility>

namespace ecgait {
namespace {

enum PolarOperation : char { Query = 1, Start = 2, Stop = 3 };
enum SettingId : int { Rate = 0, Resolution = 1, FullScale = 2, Channels = 4, Scale = 5 };

constexpr std::size_t controlChannel = 0;
constexpr std::size_t alreadyInThatState = 6;
constexpr std::size_t mostHeldFrames = 64;
constexpr std::size_t longestResponse = 1024;

char typeOf(Stream stream) { return stream == Stream::Ecg ? 0 : 2; }
std::size_t widthOf(int setting) { return setting == Channels ? 1 : setting == Scale ? 4 : 2; }

std::string polarStatusText(std::size_t status) {
    constexpr std::array words{"it offers no settings",
                               "it does not know the command",
                               "it does not know the measurement",
                               "it does not support the measurement; update its firmware with Polar's app",
                               "the command has the wrong length",
                               "a parameter is wrong",
                               "the stream is running already; unclip the sensor and take its battery out for a moment",
                               "the resolution is wrong",
                               "the sample rate is wrong",
                               "the range is wrong",
                               "the link's packets are too small (MTU under 232); try another Bluetooth adapter",
                               "the number of channels is wrong",
                               "it is busy; close other apps that use it",
                               "it is on the charger",
                               "its storage is full"};
    return status < words.size() ? words.at(status) : fmt::format("status {}", status);
}

bool appendDeltaCoded(ByteReader& reader, double factor, std::vector<float>& values) {
    std::array<std::int64_t, 3> sample{};
    for (std::int64_t& axis : sample) {
        axis = reader.signedNumber(2);
        values.push_back(static_cast<float>(static_cast<double>(axis) * factor));
    }
    while (reader.left() > 0) {
        const std::size_t width = reader.number(1);
        const std::size_t count = 3 * reader.number(1);
        const std::string_view bits = reader.take((width * count + 7) / 8);
        if (reader.overran() || width > 32) {
            return false;
        }
        for (std::size_t i = 0; i < count; ++i) {
            const std::size_t first = i * width;
            const std::uint64_t field = littleEndian(bits.substr(first / 8, 5)) >> (first % 8);
            sample.at(i % 3) += width == 0 ? 0 : signExtended(field, static_cast<unsigned>(width));
            values.push_back(static_cast<float>(static_cast<double>(sample.at(i % 3)) * factor));
        }
    }
    return !reader.overran();
}

/// The rate nearest to the papers' belt, and the most of all else: a narrow range clips a runner's steps.
PolarSettings choose(Stream stream, const PolarSettings& offered) {
    const double wanted = stream == Stream::Ecg ? 200.0 : 50.0;
    PolarSettings chosen;
    for (const auto& [id, values] : offered) {
        const auto distance = [&, isRate = id == Rate](double value) {
            return isRate ? std::abs(value - wanted) : -value;
        };
        chosen[id] = {*std::ranges::min_element(values, {}, distance)};
    }
    return chosen;
}

class PolarProtocol : public DeviceProtocol {
public:
    explicit PolarProtocol(const BeltOptions& options) {
        for (const Stream stream : {Stream::Ecg, Stream::Acceleration}) {
            if (options.wants(stream)) {
                m_streams[stream] = {};
            }
        }
    }

    void begin(DecodedMessage& message) override { askOfEach(Query, message); }

    void end(DecodedMessage& message) override {
        m_ending = true;
        askOfEach(Stop, message);
    }

    void receive(std::size_t channel, std::string_view bytes, DecodedMessage& message) override {
        if (bytes.empty()) {
            return;
        }
        if (channel != controlChannel) {
            onFrame(bytes, message);
        } else if (bytes[0] == '\xF0' && bytes.size() >= 4) {
            onResponse(bytes, message);
        } else if (bytes[0] == 1 && !m_ending) {
            message.failure = {"the belt has ended its streams"};
        }
    }

    [[nodiscard]] bool isWaiting() const override { return !m_steps.empty(); }

    void onSilence(DecodedMessage& message) override {
        // An answer may be half a minute late, or lost; then data says as much.
        if (isWaiting() && (m_ending || !m_streams[m_steps.front().stream].held.empty())) {
            complete(0, {}, message);
        }
    }

private:
    struct Step {
        PolarOperation operation;
        Stream stream;
    };
    struct State {
        PolarSettings settings;
        bool running = false;
        bool restarted = false;
        std::vector<std::string> held; // frames that overtook the answer to Start
    };

    void askOfEach(PolarOperation operation, DecodedMessage& message) {
        m_steps.clear();
        for (const auto& entry : m_streams) {
            m_steps.push_back({operation, entry.first});
        }
        ask(message);
    }

    void ask(DecodedMessage& message) {
        m_parameters.clear();
        if (isWaiting()) {
            const Step step = m_steps.front();
            message.command = step.operation == Start ? polarStartCommand(step.stream, m_streams[step.stream].settings)
                                                      : std::string{step.operation, typeOf(step.stream)};
        }
    }

    void onResponse(std::string_view bytes, DecodedMessage& message) {
        if (!isWaiting() || bytes[1] != m_steps.front().operation || bytes[2] != typeOf(m_steps.front().stream)) {
            return;
        }
        m_parameters += bytes.substr(std::min<std::size_t>(5, bytes.size()));
        const auto status = static_cast<unsigned char>(bytes[3]);
        if (status != 0 || bytes.size() == 4 || bytes[4] == 0 || m_parameters.size() > longestResponse) {
            complete(status, decodePolarSettings(m_parameters), message);
        }
    }

    void complete(std::size_t status, const PolarSettings& told, DecodedMessage& message) {
        const Step step = m_steps.front();
        m_steps.pop_front();
        State& state = m_streams[step.stream];
        const std::vector<std::string> held = std::exchange(state.held, {});
        if (step.operation == Query && status == 0 && told.contains(Rate) && std::ranges::min(told.at(Rate)) > 0) {
            state.settings = choose(step.stream, told);
            m_steps.push_front({Start, step.stream});
        } else if (step.operation == Start && status == 0) {
            if (told.contains(Scale)) {
                state.settings[Scale] = told.at(Scale);
            }
            state.running = true;
            for (const std::string& frame : held) {
                deliver(frame, state, message);
            }
        } else if (step.operation == Start && status == alreadyInThatState && !std::exchange(state.restarted, true)) {
            m_steps.insert(m_steps.begin(), {{Stop, step.stream}, {Start, step.stream}}); // its settings are unknown
        } else if (step.operation != Stop) {
            const std::string cause =
                fmt::format("the belt will not send its {}: {}", step.stream == Stream::Ecg ? "ECG" : "acceleration",
                            polarStatusText(status));
            if (step.stream == m_streams.begin()->first) {
                message.failure = {cause, true};
                m_steps.clear();
            } else {
                message.warning = cause;
            }
        }
        ask(message);
    }

    void onFrame(std::string_view bytes, DecodedMessage& message) {
        for (auto& [stream, state] : m_streams) {
            if ((bytes[0] & 0x3F) != typeOf(stream)) {
                continue;
            }
            const bool starting = isWaiting() && m_steps.front().operation == Start && m_steps.front().stream == stream;
            if (state.running) {
                deliver(bytes, state, message);
            } else if (starting && state.held.size() < mostHeldFrames) {
                state.held.emplace_back(bytes);
            }
        }
    }

    static void deliver(std::string_view bytes, const State& state, DecodedMessage& message) {
        // Where the sensor's clock begins. Counted from here, a double keeps the stamps' precision.
        constexpr std::uint64_t year2019 = 599'616'000'000'000'000;
        const PolarSettings& settings = state.settings;
        std::optional<PolarFrame> frame = decodePolarFrame(bytes, settings.contains(Scale) ? settings.at(Scale)[0] : 1);
        if (!frame) {
            ++message.rejected;
            return;
        }
        frame->block.rate = Hertz(settings.at(Rate)[0]);
        const std::size_t count = frame->block.size();
        const std::chrono::nanoseconds stamp(static_cast<std::int64_t>(frame->stamp - year2019));
        message.packets.push_back({std::move(frame->block), stamp, count - 1, 0.5 * static_cast<double>(count)});
    }

    std::map<Stream, State> m_streams;
    std::deque<Step> m_steps; // the first is in flight
    std::string m_parameters;
    bool m_ending = false;
};

} // namespace

std::optional<PolarFrame> decodePolarFrame(std::string_view bytes, double scale) {
    ByteReader reader(bytes);
    const std::uint64_t type = reader.number(1) & 0x3FU;
    PolarFrame frame{reader.number(8), {}};
    const std::uint64_t format = reader.number(1);
    SampleBlock& block = frame.block;
    if (type == 2) {
        block = {Stream::Acceleration, Unit::G};
    }
    if (reader.overran() || reader.left() == 0) {
        return std::nullopt;
    }
    if (type == 2 && (format == 0x80 || format == 0x81)) {
        const bool whole = appendDeltaCoded(reader, format == 0x80 ? scale : scale / 1000.0, block.values);
        return whole ? std::optional(frame) : std::nullopt;
    }
    const std::size_t width = type == 0 ? 3 : format + 1;
    const bool isKnown = (type == 0 && format == 0) || (type == 2 && format <= 2);
    if (!isKnown || reader.left() % (width * block.channels()) != 0) {
        return std::nullopt;
    }
    while (reader.left() > 0) {
        block.values.push_back(reader.scaled(width, 0.001));
    }
    return frame;
}

PolarSettings decodePolarSettings(std::string_view bytes) {
    PolarSettings settings;
    for (ByteReader reader(bytes); reader.left() >= 2;) {
        const auto id = static_cast<int>(reader.number(1));
        if (id > Scale || id == 3) {
            break; // the width of its values is unknown
        }
        for (std::uint64_t count = reader.number(1); count > 0; --count) {
            const auto raw = static_cast<std::uint32_t>(reader.number(widthOf(id)));
            const double value = id == Scale ? double{std::bit_cast<float>(raw)} : static_cast<double>(raw);
            if (!reader.overran() && (id != Scale || (value > 0.0 && value < 1e6))) {
                settings[id].push_back(value);
            }
        }
    }
    return settings;
}

std::string polarStartCommand(Stream stream, const PolarSettings& chosen) {
    std::string command{Start, typeOf(stream)};
    for (const auto& [id, values] : chosen) {
        if (id != Scale) {
            command += {static_cast<char>(id), 1};
            appendLittleEndian(command, std::llround(values.at(0)), widthOf(id));
        }
    }
    return command;
}

DeviceKind polarH10() {
    const auto uuid = [](char digit) { return fmt::format("fb005c8{}-02e7-f387-1cad-8acd2d8df0c8", digit); };
    return {.key = "polar-h10",
            .label = "Polar H10",
            .namePrefixes = {"Polar H10"},
            .service = uuid('0'),
            .notifying = {uuid('1'), uuid('2')},
            .commands = uuid('1'),
            .withoutService = "it has no ECG service: update its firmware with Polar's app",
            .protocol = [](const BeltOptions& options) -> std::unique_ptr<DeviceProtocol> {
                return std::make_unique<PolarProtocol>(options);
            },
            .fileFormats = {"polar-sensor-logger", "ecg-logger"},
            // It hears its radio: each ECG packet of 73 samples and, probably, its advertising and its ANT+ broadcast.
            .ownLines = {Hertz(130.0 / 73.0), Hertz(1.98), Hertz(4.06)}};
}

} // namespace ecgait
