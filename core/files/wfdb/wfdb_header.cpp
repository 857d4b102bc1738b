#include "core/files/wfdb/wfdb_header.h"

#include "core/files/text/stamp.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

namespace ecgait {
namespace {

std::string_view nextWord(std::string_view& line) {
    line = trimmed(line);
    return trimmed(cutAt(line, " \t"));
}

/// Passes over comments and blank lines.
std::string_view nextLine(std::string_view& text) {
    while (!text.empty()) {
        if (const std::string_view line = trimmed(cutAt(text, "\r\n")); !line.empty() && line.front() != '#') {
            return line;
        }
    }
    return {};
}

double numberIn(std::string_view text, std::string_view name) {
    const std::optional<double> value = toNumber(text);
    if (!value || std::abs(*value) > limits::largestValue) {
        throw Error(fmt::format("the WFDB header is damaged: its {} is \"{}\"", name, printable(text)));
    }
    return *value;
}

std::size_t countIn(std::string_view text, std::string_view name, double most = limits::largestValue) {
    const double value = numberIn(text, name);
    if (value < 0.0 || value > most || value != std::floor(value)) {
        throw Error(
            fmt::format("the WFDB header's {} is {:g}, and not a whole number from 0 to {:g}", name, value, most));
    }
    return static_cast<std::size_t>(value);
}

/// The digits after `mark` in a field such as "212x4:1+512".
std::optional<std::string_view> suffix(std::string_view field, char mark) {
    const std::size_t place = field.find(mark);
    if (place == std::string_view::npos) {
        return std::nullopt;
    }
    field.remove_prefix(place + 1);
    return cutAt(field, "x:+)");
}

void addSignal(std::string_view line, WfdbHeader& header) {
    constexpr double mostPerFrame = 1e5;
    WfdbSignal signal;
    signal.file = std::filesystem::path(nextWord(line)).filename().string();
    const std::string_view format = nextWord(line);
    signal.format = static_cast<int>(countIn(format.substr(0, format.find_first_of("x:+")), "sample format", 999));
    signal.perFrame =
        std::max<std::size_t>(1, countIn(suffix(format, 'x').value_or("1"), "samples per frame", mostPerFrame));
    signal.skew = countIn(suffix(format, ':').value_or("0"), "skew");
    signal.offset = countIn(suffix(format, '+').value_or("0"), "byte offset");

    std::string_view unit = nextWord(line);
    const std::string_view scale = cutAt(unit, "/");
    const auto optional = [](std::string_view word, std::string_view name) {
        return word.empty() ? std::nullopt : std::optional(numberIn(word, name));
    };
    const double gain = optional(scale.substr(0, scale.find('(')), "gain").value_or(0.0);
    signal.gain = gain == 0.0 ? signal.gain : gain;
    nextWord(line); // the converter's resolution
    const double zero = optional(nextWord(line), "zero").value_or(0.0);
    signal.baseline = optional(suffix(scale, '(').value_or(""), "baseline").value_or(zero);
    signal.firstValue = static_cast<std::int64_t>(optional(nextWord(line), "first value").value_or(zero));
    if (const std::optional<double> checksum = optional(nextWord(line), "checksum")) {
        signal.checksum = static_cast<std::int64_t>(*checksum);
    }
    nextWord(line); // the block size
    header.channels.push_back({printable(trimmed(line)), unit.empty() ? "mV" : printable(unit), signal.format != 0});
    header.signals.push_back(std::move(signal));
}

/// From "14:05:09.250 01/03/2026".
std::optional<double> startIn(std::string_view timeAndDate) {
    ClockReader clock(DateOrder::DayFirst);
    const std::optional<Stamp> stamp = clock(trimmed(timeAndDate));
    return stamp && clock.knowsDate() ? std::optional(stamp->value()) : std::nullopt;
}

void readRepeats(std::string_view comments, WfdbHeader& header) {
    for (std::size_t place = 0; (place = comments.find(wfdbRepeatsComment)) != std::string_view::npos;) {
        comments.remove_prefix(place + wfdbRepeatsComment.size());
        std::string_view number = cutAt(comments, "\r\n");
        const std::string_view name = cutAt(number, ":");
        const std::size_t repeats = std::max<std::size_t>(1, countIn(trimmed(number), "number of repeats", 1e5));
        for (std::size_t i = 0; i < header.signals.size(); ++i) {
            if (name == "the accelerometer" ? header.channels[i].label.starts_with("Accel ")
                                            : name == "signal " + std::to_string(i + 1)) {
                header.signals[i].repeats = repeats;
            }
        }
    }
}

bool startsWithDigit(std::string_view word) { return !word.empty() && isDigit(word.front()); }

} // namespace

bool looksLikeWfdb(std::string_view start) {
    std::string_view record = nextLine(start);
    std::string_view signal = nextLine(start);
    const std::string_view name = nextWord(record);
    const std::string_view count = nextWord(record);
    const std::string_view file = nextWord(signal);
    // A table with spaces opens with numbers, dates or a row of names.
    const bool namesFile = !toNumber(file) && file != name && file.find_first_of(",;:") == std::string_view::npos &&
                           (holds(file, ".") || startsWithDigit(nextWord(record))) &&
                           std::ranges::any_of(lowered(file), [](char c) { return c >= 'a' && c <= 'z'; });
    return name.find_first_of(",;:=\"") == std::string_view::npos && startsWithDigit(count) && toNumber(count) &&
           (holds(name, "/") ? std::ranges::count(name, '/') == 1 && startsWithDigit(*suffix(name, '/')) : namesFile) &&
           startsWithDigit(nextWord(signal));
}

WfdbHeader parseWfdbHeader(std::string_view text) {
    std::string_view record = nextLine(text);
    const std::optional<std::string_view> segments = suffix(nextWord(record), '/');
    WfdbHeader header;
    const std::size_t count = countIn(nextWord(record), "number of signals", limits::mostChannels);
    if (std::string_view rate = nextWord(record); !rate.empty()) {
        header.frameRate = Hertz(numberIn(cutAt(rate, "/"), "rate"));
    }
    if (const std::string_view frames = nextWord(record); !frames.empty()) {
        header.frames = countIn(frames, "length");
    }
    header.start = startIn(record);
    for (std::size_t left = segments ? countIn(*segments, "number of segments", 1e6) : 0; left > 0; --left) {
        std::string_view line = nextLine(text);
        const std::string name = std::filesystem::path(nextWord(line)).filename().string();
        header.segments.push_back({name, countIn(nextWord(line), "length of a segment", 1e12)});
    }
    while (header.segments.empty() && header.signals.size() < count) {
        const std::string_view line = nextLine(text);
        if (line.empty()) {
            throw Error(fmt::format("the WFDB header describes {} of its {} signals", header.signals.size(), count));
        }
        addSignal(line, header);
    }
    readRepeats(text, header);
    return header;
}

} // namespace ecgait
