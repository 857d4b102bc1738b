#include "core/sources/capture/capture_format.h"

#include "core/signal/error.h"
#include "core/signal/text.h"
#include "core/sources/links/reception.h"

#include <boost/algorithm/hex.hpp>
#include <boost/crc.hpp>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <istream>

namespace ecgait {
namespace {

constexpr std::string_view captureMark = "ecgait capture ";
constexpr std::string_view captureVersion = "1";
constexpr std::size_t longestCaptureLine = 16384;
constexpr double longestCaptureSeconds = 1e7;

enum class Carries : std::uint8_t { Nothing, Text, Bytes };

struct EventWord {
    std::string_view word;
    Carries carries = Carries::Nothing;
    std::size_t highestNumber = 0; // 0 if it has none
};

/// In the order of `LinkEvent::Kind`.
constexpr auto eventWords = std::to_array<EventWord>({
    {"step", Carries::Text},
    {"note", Carries::Text},
    {"name", Carries::Text},
    {"firmware", Carries::Text},
    {"battery", Carries::Nothing, 100},
    {"skin", Carries::Nothing, 1},
    {"stale-pairing", Carries::Text},
    {"identified", Carries::Text},
    {"opened"},
    {"received", Carries::Bytes, 9},
    {"refused", Carries::Text, 1},
    {"lost", Carries::Text, 1},
    {"closed"},
    {"wrote", Carries::Bytes},
    {"silence"},
    {"ending"},
    {"status", Carries::Text},
    {"gave-up"},
});
static_assert(eventWords.size() == static_cast<std::size_t>(LinkEvent::Kind::GaveUp) + 1);

std::string_view wordFor(Role role) {
    return role == Role::Belt ? "belt" : role == Role::Treadmill ? "treadmill" : keyOf(placeOf(role));
}

/// Chained from line to line, and blind to line ends, so that a capture survives mail and other systems.
std::uint32_t chainedChecksum(std::uint32_t before, std::string_view line) {
    boost::crc_32_type crc;
    const std::string start = fmt::format("{:08x}", before);
    crc.process_bytes(start.data(), start.size());
    crc.process_bytes(line.data(), line.size());
    return crc.checksum();
}

double numberBetween(std::string_view text, double lowest, double highest) {
    const std::optional<double> number = toNumber(text);
    if (!number || *number < lowest || *number > highest) {
        throw Error(
            fmt::format("\"{}\" is not a number from {:g} to {:g}", printable(text.substr(0, 40)), lowest, highest));
    }
    return *number;
}

void readSetting(std::string_view key, std::string_view value, Capture& capture) {
    BeltOptions& options = capture.options;
    if (key == "source") {
        capture.belt = SourceAddress::parse(value);
    } else if (key == "sensor") {
        options.addSensor(value);
    } else if (key == "streams") {
        options.setStreams(value);
    } else if (key == "treadmill") {
        options.treadmill = bluetoothAddress(value);
    } else if (key == "treadmill-units") {
        options.treadmillUnits = TreadmillUnits::parse(value);
    } else if (key == "bridge-service") {
        options.bridgeService = longUuid(value);
    } else if (key == "rate") {
        options.lineRate = Hertz(numberBetween(value, 0.0, 1e9));
    } else if (key == "counts-per-mv") {
        options.countsPerMillivolt = numberBetween(value, 1e-3, 1e9);
    } else if (key == "counts-per-g") {
        options.countsPerG = numberBetween(value, 1e-3, 1e9);
    } else if (key != "program" && key != "baud") { // these two are for people
        throw Error(fmt::format("\"{}\" is no setting and no time", printable(key.substr(0, 40))));
    }
}

Role readRole(std::string_view word, const Capture& capture) {
    for (const auto& [role, address] : devicesOf(capture.belt, capture.options)) {
        if (word == wordFor(role) && address.isDevice()) {
            return role;
        }
    }
    throw Error(fmt::format("the first lines name no device \"{}\"", printable(word.substr(0, 40))));
}

LinkEvent readEvent(std::string_view line, const Capture& capture) {
    LinkEvent event;
    const double seconds = numberBetween(cutAt(line, " "), 0.0, longestCaptureSeconds);
    event.time = std::chrono::round<std::chrono::microseconds>(Seconds(seconds));
    if (!capture.events.empty() && event.time < capture.events.back().time) {
        throw Error("its time is before that of the line above");
    }
    event.role = readRole(cutAt(line, " "), capture);
    const std::string_view word = cutAt(line, " ");
    const auto* const known = std::ranges::find(eventWords, word, &EventWord::word);
    if (known == eventWords.end()) {
        throw Error(fmt::format("\"{}\" is no event", printable(word.substr(0, 40))));
    }
    event.kind = static_cast<LinkEvent::Kind>(known - eventWords.begin());
    if (known->highestNumber > 0) {
        const double number = numberBetween(cutAt(line, " "), 0.0, static_cast<double>(known->highestNumber));
        if (number != std::floor(number)) {
            throw Error(fmt::format("{:g} is not a whole number", number));
        }
        event.number = static_cast<std::size_t>(number);
    }
    if (known->carries == Carries::Bytes) {
        if (line.size() % 2 != 0 || line.find_first_not_of("0123456789ABCDEFabcdef") != std::string_view::npos) {
            throw Error("its bytes are not pairs of hex digits");
        }
        boost::algorithm::unhex(line.begin(), line.end(), std::back_inserter(event.text));
    } else if (known->carries == Carries::Text) {
        event.text = printable(line);
    } else if (!line.empty()) {
        throw Error("it has more words than its event takes");
    }
    if (event.kind == LinkEvent::Kind::Identified && !kindWithKey(event.text, capture.options)) {
        throw Error(fmt::format("this ecgait knows no device of the kind \"{}\"", event.text));
    }
    return event;
}

void checkFirstLine(std::string_view line) {
    if (!line.starts_with(captureMark)) {
        throw Error("it is not a capture of a belt's link, which begins with \"ecgait capture\"");
    }
    const std::string_view version = line.substr(captureMark.size());
    if (!std::ranges::all_of(version, isDigit)) {
        throw Error("the capture's first line does not end after its version: its lines must end in LF or CR LF");
    }
    if (version != captureVersion) {
        throw Error(fmt::format("it is a capture of version {}, and this ecgait reads only version {}: update ecgait",
                                printable(version.substr(0, 40)), captureVersion));
    }
}

void readLine(std::string_view line, std::uint32_t checksum, Capture& capture) {
    std::string_view value = line;
    const std::string_view key = cutAt(value, " ");
    if (capture.isWhole) {
        throw Error("it comes after the end");
    }
    if (key == "end") {
        if (value != fmt::format("{:08x}", checksum)) {
            throw Error("the checksum shows that a line above was changed or lost; to play what is there, delete "
                        "this last line");
        }
        capture.isWhole = true;
    } else if (isDigit(line[0]) || !capture.events.empty()) {
        capture.events.push_back(readEvent(line, capture));
    } else {
        readSetting(key, value, capture);
    }
}

} // namespace

Capture readCapture(std::istream& text) {
    Capture capture;
    std::uint32_t checksum = 0;
    bool hasBegun = false;
    std::string buffer(longestCaptureLine, '\0');
    for (std::size_t number = 1; text.good(); ++number) {
        text.getline(buffer.data(), static_cast<std::streamsize>(buffer.size()));
        const auto length = static_cast<std::size_t>(text.gcount()) - (text.good() ? 1 : 0);
        const std::string_view line = trimmed(withoutUtf8Mark(std::string_view(buffer).substr(0, length)));
        const bool isTooLong = text.fail() && !text.eof();
        if (!isTooLong && (line.empty() || line[0] == '#')) {
            continue;
        }
        try {
            if (!hasBegun) {
                checkFirstLine(line);
            } else if (isTooLong) {
                throw Error("it is too long, or cannot be read");
            } else if (!text.eof() || (line.starts_with("end ") && line.size() >= 12)) { // else it may be half a line
                readLine(line, checksum, capture);
            }
        } catch (const Error& error) {
            throw Error(hasBegun ? fmt::format("the capture is damaged in line {}: {}", number, error.cause())
                                 : std::string(error.cause()));
        }
        hasBegun = true;
        checksum = chainedChecksum(checksum, line);
    }
    if (!hasBegun) {
        checkFirstLine({});
    }
    if (capture.events.empty()) {
        throw Error("the capture ends before its first event");
    }
    return capture;
}

std::string CaptureText::counted(const std::string& content) {
    const std::string_view whole = trimmed(content);
    m_checksum = chainedChecksum(m_checksum, whole);
    return std::string(whole) + '\n';
}

std::string CaptureText::header(const SourceAddress& belt, const BeltOptions& options, std::string_view version) {
    std::string text = counted(fmt::format("{}{}", captureMark, captureVersion));
    text += "# This file holds a person's ECG, and the names and addresses of their devices.\n";
    const auto add = [&](std::string_view key, const auto& value) {
        text += counted(printable(fmt::format("{} {}", key, value)));
    };
    add("program", version);
    add("source", belt.text());
    add("streams", options.streamsInWords());
    add("baud", options.baud);
    for (const auto& [place, address] : options.sensors) {
        add("sensor", fmt::format("{}={}", keyOf(place), address.text()));
    }
    if (!options.treadmill.empty()) {
        add("treadmill", options.treadmill);
        add("treadmill-units", options.treadmillUnits.text());
    }
    if (!options.bridgeService.empty()) {
        add("bridge-service", options.bridgeService);
    }
    if (options.lineRate) {
        add("rate", options.lineRate->count());
    }
    if (options.countsPerMillivolt) {
        add("counts-per-mv", *options.countsPerMillivolt);
    }
    if (options.countsPerG) {
        add("counts-per-g", *options.countsPerG);
    }
    return text;
}

std::string CaptureText::line(const LinkEvent& event) {
    return counted(fmt::format("{:.6f} {}", event.time.count(), inWords(event)));
}

std::string CaptureText::lastLine() const { return fmt::format("end {:08x}\n", m_checksum); }

std::string inWords(const LinkEvent& event) {
    const EventWord& known = eventWords.at(static_cast<std::size_t>(event.kind));
    const std::string number = known.highestNumber > 0 ? fmt::format(" {}", event.number) : "";
    const std::string text = known.carries == Carries::Bytes ? boost::algorithm::hex(event.text)
                                                             : printable(event.text.substr(0, longestCaptureLine / 8));
    return fmt::format("{} {}{}{}{}", wordFor(event.role), known.word, number, text.empty() ? "" : " ", text);
}

} // namespace ecgait
