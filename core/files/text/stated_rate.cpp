#include "core/files/text/table.h"

#include "core/signal/text.h"
#include "core/signal/words.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

/// In lower case, or without a first letter that `lowered` does not change.
constexpr std::array rateKeys{"sample rate",
                              "sampling rate",
                              "sample_rate",
                              "sampling_rate",
                              "samplerate",
                              "samplingrate",
                              "sampling freq",
                              "sample freq",
                              "sampling_freq",
                              "samplingfreq",
                              "fs=",
                              "fs =",
                              "fs:",
                              "abtastrate",
                              "abtastfreq",
                              "messrate",
                              "chantillonnage",
                              "muestreo",
                              "campionamento",
                              "amostragem",
                              "bemonstering",
                              "samplingsfrekvens",
                              "samplingfrekvens",
                              "próbkowania",
                              "vzorkov",
                              "näytteenotto",
                              "rnekleme",
                              "дискретизации",
                              "サンプリング",
                              "サンプルレート",
                              "采样",
                              "取樣",
                              "採樣",
                              "샘플"};
constexpr auto hertzWords =
    std::to_array<std::string_view>({"hz", "khz", "hert", "herc", "sps", "samples/s", "samples per s", "ヘルツ", "赫",
                                     "헤르츠", "Гц", "гц", "герц", "هرتز", "הרץ", "เฮิรตซ์", "χερτζ", "हर्ट्ज"});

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
    // A spreadsheet cuts "511,562 Hertz" into two cells.
    if (const std::size_t next = text.find_first_not_of("\",;\t ");
        next <= 3 && text.find_first_of(",;\t") < next && toNumber(number) && !holds(number, ".")) {
        const std::string_view decimals = text.substr(next, text.find_first_not_of("0123456789", next) - next);
        // A blank or a no-break space stands before the word.
        if (!decimals.empty() && holds(text.substr(next + decimals.size(), 7), "hert")) {
            number += fmt::format(".{}", decimals);
        }
    }
    std::erase_if(number, [](char c) { return c == ' ' || c == '\''; });
    const std::optional<double> value = numberInCell(number);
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
        for (const std::string_view key : rateKeys) {
            keyEnd = holds(line, key) ? std::min(keyEnd, line.find(key) + key.size()) : keyEnd;
        }
        keyEnd = line.starts_with("fs") && line.find_first_of("0123456789") == 3 ? 3 : keyEnd;
        const std::size_t digit = line.find_first_of("0123456789", keyEnd);
        if (digit == std::string_view::npos) {
            return;
        }
        const StatedRate::Of sensor = sensorIn(line.substr(0, digit));
        const bool endsName = digit > keyEnd && line[digit - 1] >= 'a' && line[digit - 1] <= 'z'; // "sample_rate,ch1"
        line.remove_prefix(digit);
        if (const std::optional<Hertz> rate = takeRate(line); rate && !endsName && digit < keyEnd + longestFiller) {
            rates.push_back({sensor, *rate});
        }
    }
}

/// Such as "Sampling interval: 4 ms" and "5 msec/sample".
void addIntervalIn(std::string_view line, std::vector<StatedRate>& rates) {
    const std::size_t digit = std::min(line.find_first_of("0123456789"), line.size());
    const std::string_view key = line.substr(0, digit);
    const bool isNamed = holdsAny(key, {"sample interval", "sampling interval", "samplinginterval", "sample_interval",
                                        "sampling_interval", "sample period", "sampling period", "abtastintervall",
                                        "delta t", "delta_x"}) ||
                         wordsOf(key) == std::vector<std::string>{"interval"} ||
                         wordsOf(key) == std::vector<std::string>{"dt"};
    const std::optional<Seconds> interval = intervalIn(line.substr(digit));
    if (interval && *interval < Seconds(0.06) && (isNamed || holds(line.substr(digit), "/sample"))) {
        rates.push_back({sensorIn(key), rateOfInterval(*interval)});
    }
}

/// A column that repeats the rate in each row.
void addRateColumn(Table& table, std::vector<StatedRate>& rates) {
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        const std::vector<double>& head = table.columns[i].head;
        if (namesRate(table.channels[i].label) && !head.empty() && head[0] >= 20.0 &&
            std::ranges::all_of(head, [&](double value) { return std::isnan(value) || value == head[0]; })) {
            table.channels[i].isSignal = false;
            rates.push_back({sensorIn(lowered(table.channels[i].label)), Hertz(head[0])});
        }
    }
}

/// A number of hertz after words that we do not know. Those of a filter or the mains are no rate.
void takeUnnamedRate(Table& table) {
    std::vector<std::pair<Hertz, std::string>> found;
    for (const std::string& original : table.preamble) {
        const std::string line = lowered(original);
        std::string_view rest = std::string_view(line).substr(std::min(line.find_first_of("0123456789"), line.size()));
        const std::optional<Hertz> rate = takeRate(rest);
        rest.remove_prefix(std::min(rest.find_first_not_of(" ,;\t\xC2\xA0\xE2\x80\xAF"), rest.size()));
        if (rate >= Hertz(100.0) && !holdsAny(line, {"filt", "pass", "notch", "band", "cut", "lpf", "clock"}) &&
            std::ranges::any_of(hertzWords, [rest](std::string_view word) { return rest.starts_with(word); })) {
            found.emplace_back(*rate, printable(trimmed(original).substr(0, 80)));
        }
    }
    if (found.size() == 1) {
        table.rate = found[0].first;
        table.doubtAboutRate =
            fmt::format("the rate of {:g} Hz was taken from the line \"{}\"", found[0].first.count(), found[0].second);
    }
}

} // namespace

void readRate(Table& table) {
    std::vector<StatedRate> rates;
    for (const std::string& line : table.preamble) {
        addRatesIn(lowered(line), rates);
    }
    addRateColumn(table, rates);
    for (const auto& [name, value] : valuesBelowNames(table)) {
        if (namesRate(name)) {
            addRatesIn(
                fmt::format("{} fs={}", sensorIn(name) == StatedRate::Of::OtherSensor ? "acc" : "", lowered(value)),
                rates);
        }
    }
    for (const std::string& line : std::span(table.preamble).first(rates.empty() ? table.preamble.size() : 0)) {
        addIntervalIn(lowered(line), rates);
    }
    if (rates.empty()) {
        takeUnnamedRate(table);
        return;
    }
    const StatedRate best = std::ranges::max(rates, {}, &StatedRate::of);
    // Of two rates with the same claim, neither is taken, and the user is asked.
    if (std::ranges::none_of(rates,
                             [&](const StatedRate& each) { return each.of == best.of && each.rate != best.rate; })) {
        table.rate = best.rate;
    }
    if (best.of == StatedRate::Of::OtherSensor) {
        table.doubtAboutRate =
            fmt::format("the only rate stated, {:g} Hz, is not said to be the ECG's", best.rate.count());
    }
}

bool namesRate(std::string_view label) {
    const std::string name = lowered(label);
    return std::ranges::none_of(name, isDigit) &&
           (name == "fs" || name == "frequency" || name.starts_with("fs ") ||
            std::ranges::any_of(rateKeys, [&](std::string_view key) { return holds(name, key); }));
}

Hertz rateOfInterval(Seconds interval) {
    const double rate = 1.0 / interval.count();
    return Hertz(std::abs(std::round(rate) / rate - 1.0) < 1e-4 ? std::round(rate) : rate);
}

std::optional<Seconds> intervalIn(std::string_view text) {
    const std::string_view number = text.substr(0, text.find_first_not_of("0123456789.,e-"));
    std::string_view rest = trimmed(text.substr(number.size()));
    rest.remove_prefix(rest.starts_with("\xC2\xA0") ? 2 : 0);
    const std::optional<double> value = numberInCell(number);
    const std::optional<double> unit = secondsPer(cutAt(rest, " /,;\t\""));
    return value > 0.0 && unit ? std::optional(Seconds(*value * *unit)) : std::nullopt;
}

} // namespace ecgait
