#include "core/files/text/table_statements.h"

#include "core/files/text/table_labels.h"
#include "core/signal/remedy.h"
#include "core/signal/text.h"
#include "core/signal/words.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

struct StatedRate {
    enum class Of : std::uint8_t { OtherSensor, Unsaid, Ecg };

    Of of;
    Hertz rate;
};

/// The length of the number that `text` starts with, which may be written as "1,000", "1 000" or "1e3".
std::size_t lengthOfNumber(std::string_view text) {
    const auto digitsAt = [text](std::size_t place) {
        const std::string_view rest = text.substr(std::min(place, text.size()));
        return std::min(rest.find_first_not_of("0123456789"), rest.size());
    };
    std::size_t end = digitsAt(0);
    while (end < text.size()) {
        const std::size_t mark = text.substr(end).starts_with("e+") ? 2 : 1;
        const std::size_t digits = digitsAt(end + mark);
        const bool goesOn = holds(".,e", text.substr(end, 1))
                                ? digits > 0
                                : holds(" '", text.substr(end, 1)) && digits == 3 && end <= 2;
        if (!goesOn) {
            break;
        }
        end += mark + digits;
    }
    return end;
}

/// Takes a number and its unit off the front.
std::optional<Hertz> takeRate(std::string_view& text) {
    std::string number(text.substr(0, lengthOfNumber(text)));
    text.remove_prefix(number.size());
    std::erase_if(number, [](char c) { return c == ' ' || c == '\''; });
    const std::optional<double> value = numberInCell(number, DecimalMark::Either);
    // No ECG is sampled under 20 times a second, so "1,000" is a thousand and "250.000" is not.
    const bool isGrouped = value < 20.0 && (couldBeGrouped(number, ',') || couldBeGrouped(number, '.'));
    const double factor = isGrouped || trimmed(text).starts_with("khz") ? 1000.0 : 1.0;
    return value ? std::optional(Hertz(*value * factor)) : std::nullopt;
}

StatedRate::Of sensorIn(std::string_view words) {
    if (holdsAny(words, {"ecg", "ekg"})) {
        return StatedRate::Of::Ecg;
    }
    return holdsAny(words,
                    {"accel", "acc ", "acc_", "gyr", "imu ", "imu_", "ppg", "resp", "eeg", "emg", "eda ", "beschl"})
               ? StatedRate::Of::OtherSensor
               : StatedRate::Of::Unsaid;
}

void addRatesIn(std::string_view line, std::vector<StatedRate>& rates) {
    constexpr std::size_t longestFiller = 24;
    for (;;) {
        std::size_t keyEnd = std::string_view::npos;
        for (const std::string_view key : {"sample rate", "sampling rate", "sample_rate", "sampling_rate", "samplerate",
                                           "sampling freq", "abtastrate", "fs=", "fs =", "fs:"}) {
            keyEnd = holds(line, key) ? std::min(keyEnd, line.find(key) + key.size()) : keyEnd;
        }
        const std::size_t digit = line.find_first_of("0123456789", keyEnd);
        if (digit == std::string_view::npos) {
            return;
        }
        const StatedRate::Of sensor = sensorIn(line.substr(0, digit));
        line.remove_prefix(digit);
        if (const std::optional<Hertz> rate = takeRate(line); rate && digit < keyEnd + longestFiller) {
            rates.push_back({sensor, *rate});
        }
    }
}

void readRate(Table& table) {
    std::vector<StatedRate> rates;
    for (const std::string& line : table.preamble) {
        addRatesIn(lowered(line), rates);
    }
    if (rates.empty()) {
        return;
    }
    const StatedRate best = std::ranges::max(rates, {}, &StatedRate::of);
    // Of two rates with the same claim, neither is taken, and the user is asked.
    if (std::ranges::none_of(rates,
                             [&](const StatedRate& each) { return each.of == best.of && each.rate != best.rate; })) {
        table.rate = best.rate;
    }
    if (table.rate && !table.clock && best.of == StatedRate::Of::OtherSensor) {
        table.notes.push_back(fmt::format("the only rate stated, {:g} Hz, is not said to be the ECG's{}",
                                          best.rate.count(), wordsFor(Remedy::ChangeRate)));
    }
}

void readUnit(const std::string& line, Table& table) {
    const std::size_t key = line.find_first_not_of("#\" ");
    if (key == std::string::npos || !lowered(line).substr(key).starts_with("unit")) {
        return;
    }
    const std::string unit = unitIn(trimmed(std::string_view(line).substr(0, line.find_last_not_of(",;\" ") + 1)));
    for (ChannelInfo& channel : table.channels) {
        channel.unit = channel.isSignal && channel.unit.empty() && millivoltsPer(unit) ? unit : channel.unit;
    }
}

} // namespace

void readStatements(Table& table) {
    readRate(table);
    for (const std::string& line : table.preamble) {
        readUnit(line, table);
    }
}

} // namespace ecgait
