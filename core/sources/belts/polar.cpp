#include "core/sources/belts/polar.h"

#include "core/signal/sensor_scales.h"
#include "core/sources/belts/byte_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <deque>
#include <utility>

namespace ecgait {
namespace {

enum PolarOperation : char { Query = 1, Start = 2, Stop = 3 };
enum SettingId : int { Rate = 0, Resolution = 1, FullScale = 2, Channels = 4, Scale = 5 };

constexpr std::size_t controlChannel = 0;
constexpr std::size_t alreadyInThatState = 6;
constexpr std::size_t formatOffset = 9;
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

/// Statuses that a belt gives now and then, or only for a while: a wrong parameter, the MTU, busy, and the charger.
bool mayPass(std::size_t status) { return status == 5 || status == 10 || status == 12 || status == 13; }

/// The rate nearest to the one wanted, and the most of all else: a narrow range clips a runner's steps.
PolarSettings choose(double wanted, const PolarSettings& offered) {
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
    explicit PolarProtocol(const BeltOptions& options) : m_mainStream(options.mainStream()) {
        for (const Stream stream : {Stream::Ecg, Stream::Acceleration}) {
            if (options.wants(stream)) { // at the rates of the papers' belt; a leg moves faster
                m_streams[stream].wantedHz = stream == Stream::Ecg ? 200 : options.place == Place::Chest ? 50 : 100;
            }
        }
    }

    /// An H10 may stream on through a lost link, and then with the settings that we gave it.
    void resume(const DeviceProtocol& earlier) override {
        if (const auto* const same = dynamic_cast<const PolarProtocol*>(&earlier)) {
            for (const auto& [stream, state] : same->m_streams) {
                m_streams[stream].settings = state.settings;
                // A start whose answer went down with the link has probably worked, but it is done anew to be sure.
                m_streams[stream].isOurs = state.isOurs || state.wasAsked;
                m_streams[stream].isForeign = state.isOurs ? state.isForeign : state.wasAsked;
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
            onStopped(bytes.substr(1), message);
        }
    }

    [[nodiscard]] bool isWaiting() const override { return !m_steps.empty(); }

    /// An answer may be lost, or half a minute late. Data says as much as an answer; failing that, it is asked for
    /// again, ever more rarely.
    void onSilence(DecodedMessage& message) override {
        if (!isWaiting()) {
            return;
        }
        const State& state = m_streams[m_steps.front().stream];
        if (m_ending || (m_steps.front().operation == Start && state.sends && !state.isForeign)) {
            complete(0, {}, message);
        } else if (--m_silencesLeft <= 0) {
            m_steps.front().repeats = std::min(m_steps.front().repeats + 1, 2);
            ask(message);
        }
    }

private:
    struct Step {
        PolarOperation operation;
        Stream stream;
        int repeats = 0;
        int refusals = 0;
    };
    struct State {
        double wantedHz = 0.0;
        PolarSettings settings;
        bool isOurs = false;    // we started it, so its frames can be timed
        bool isForeign = false; // it ran before that, or may have
        bool wasAsked = false;  // to start, and not seen running before
        bool sends = false;
        bool restarted = false;
        bool wasStopped = false;       // since its last frame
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
            m_silencesLeft = 2 << step.repeats;
            State& state = m_streams[step.stream];
            state.wasAsked = state.wasAsked || (step.operation == Start && !state.isForeign);
            message.command = step.operation == Start ? polarStartCommand(step.stream, state.settings)
                                                      : std::string{step.operation, typeOf(step.stream)};
        }
    }

    /// The belt names the streams that it has ended by itself.
    void onStopped(std::string_view types, DecodedMessage& message) {
        for (auto& entry : m_streams) {
            const Stream stream = entry.first;
            if (std::ranges::none_of(types, [&](char type) { return (type & 0x3F) == typeOf(stream); })) {
                continue;
            }
            entry.second.sends = entry.second.isForeign = entry.second.restarted = false;
            entry.second.wasStopped = true;
            if (stream != m_mainStream) {
                message.warning = "the belt has stopped its acceleration, and is asked to start it again";
            }
            if (std::ranges::count(m_steps, stream, &Step::stream) == 0) {
                // The ECG does not wait behind an accelerometer that keeps refusing.
                m_steps.insert(stream == m_mainStream ? m_steps.begin() : m_steps.end(), Step{Query, stream});
                if (m_steps.front().stream == stream) {
                    ask(message);
                }
            }
        }
    }

    void onResponse(std::string_view bytes, DecodedMessage& message) {
        if (!isWaiting()) {
            return;
        }
        const auto status = static_cast<unsigned char>(bytes[3]);
        const bool echoes = bytes[1] == m_steps.front().operation && bytes[2] == typeOf(m_steps.front().stream);
        // Some errors echo nothing. One that echoes another of our commands is a late answer to that.
        const bool echoesNone = bytes[1] < Query || bytes[1] > Stop || (bytes[2] != 0 && bytes[2] != 2);
        if (!echoes && (status == 0 || !echoesNone)) {
            return;
        }
        m_parameters += bytes.substr(std::min<std::size_t>(5, bytes.size()));
        if (status != 0 || bytes.size() == 4 || bytes[4] == 0 || m_parameters.size() > longestResponse) {
            complete(status, decodePolarSettings(m_parameters), message);
        }
    }

    void complete(std::size_t status, const PolarSettings& told, DecodedMessage& message) {
        const Step step = m_steps.front();
        m_steps.pop_front();
        State& state = m_streams[step.stream];
        const std::vector<std::string> held = std::exchange(state.held, {});
        const bool wasRunning = step.operation == Start && status == alreadyInThatState;
        if (wasRunning && step.repeats + step.refusals == 0) {
            state.wasAsked = false; // it ran before we asked
        }
        if (step.operation == Stop) {
            state.sends = state.isForeign = false;
            state.wasStopped = true;
        } else if (step.operation == Query && status == 0 && told.contains(Rate) &&
                   std::ranges::min(told.at(Rate)) > 0) {
            state.settings.merge(choose(state.wantedHz, told)); // a stream of ours may be running with the old ones
            m_steps.push_front({Start, step.stream});
        } else if (step.operation == Start &&
                   (status == 0 || (wasRunning && state.isOurs && state.sends && !state.isForeign))) {
            if (told.contains(Scale)) {
                state.settings[Scale] = told.at(Scale);
            }
            state.isOurs = true;
            state.isForeign = false;
            message.started.push_back(step.stream);
            for (const std::string& frame : held) {
                deliver(frame, state, message);
            }
        } else if (wasRunning && !std::exchange(state.restarted, true)) {
            m_steps.insert(m_steps.begin(), {{Stop, step.stream}, {Start, step.stream}}); // its settings are unknown
        } else if (isAskedAgainLater(step, status, message)) {
            return;
        }
        ask(message);
    }

    bool isAskedAgainLater(Step step, std::size_t status, DecodedMessage& message) {
        constexpr int mostRefusals = 3;
        const std::string cause =
            fmt::format("the belt will not send its {}: {}", step.stream == Stream::Ecg ? "ECG" : "acceleration",
                        polarStatusText(status));
        step.refusals = std::min(step.refusals + 1, mostRefusals);
        if (step.stream != m_mainStream) {
            message.warning = cause;
        } else if (!mayPass(status) || step.refusals == mostRefusals) {
            message.failure = {cause, !mayPass(status)};
            m_steps.clear();
            return false;
        }
        if (mayPass(status)) {
            m_steps.push_front(step);
            m_silencesLeft = step.refusals < mostRefusals ? 1 : 5;
        }
        return mayPass(status);
    }

    void onFrame(std::string_view bytes, DecodedMessage& message) {
        for (auto& [stream, state] : m_streams) {
            if ((bytes[0] & 0x3F) != typeOf(stream)) {
                continue;
            }
            state.sends = true;
            // Only a delta-coded frame needs the answer to Start, for its scale.
            const bool isPlain = bytes.size() > formatOffset && (bytes[formatOffset] & 0x80) == 0;
            if (state.isOurs || (state.wasAsked && isPlain)) {
                deliver(bytes, state, message);
            } else if (!state.wasAsked) {
                state.isForeign = true;
            } else if (state.held.size() < mostHeldFrames) {
                state.held.emplace_back(bytes);
            }
        }
    }

    static void deliver(std::string_view bytes, State& state, DecodedMessage& message) {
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
        // Only whole frames get lost, but a stream that was stopped goes on at any sample.
        const double slack = std::exchange(state.wasStopped, false) ? 2.0 : 0.5 * static_cast<double>(count);
        message.packets.push_back({std::move(frame->block), stamp, count - 1, slack});
    }

    Stream m_mainStream;
    std::map<Stream, State> m_streams;
    std::deque<Step> m_steps; // the first is in flight
    std::string m_parameters;
    int m_silencesLeft = 0; // until it is asked again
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
            .ownLines = {polarH10Pulses.begin(), polarH10Pulses.end()},
            .wantsPairing = true,
            .tellsContact = false};
}

} // namespace ecgait
