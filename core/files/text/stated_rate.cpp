#include "core/files/text/table.h"

namespace ecgait {
namespace {

enum class Sensor : std::uint8_t { Other, Unsaid, Ecg };

/// The rates that are stated, by what they are said to be of.
using StatedRates = std::multimap<Sensor, Hertz>;

Match rateKeyIn(std::string_view text) {
    return match<R"(sampl(?:e|ing)[ _]?(?:rate|freq)|fs(?: ?=|:)|^fs(?=\D\d)|abtast(?:rate|freq)|messrate|)"
                 "chantillonnage|muestreo|campionamento|amostragem|bemonstering|samplings?frekvens|próbkowania|"
                 "vzorkov|näytteenotto|rnekleme|дискретизации|サンプリング|サンプルレート|采样|取樣|採樣|샘플">(text);
}

Sensor sensorIn(std::string_view words) {
    const bool isOther = matches<"accel|(?:acc|imu|eda)[ _]|gyr|ppg|resp|eeg|emg|beschl">(words);
    return matches<"e[ck]g">(words) ? Sensor::Ecg : (isOther ? Sensor::Other : Sensor::Unsaid);
}

/// Of text that starts with a number, which may be written as "1,000", "1 000" or "1e3".
std::optional<Hertz> rateAt(std::string_view text) {
    const Match whole = match<R"(^(\d\d?[ ']\d{3}(?!\d)|\d+(?:[.,]\d+)*(?:e\+?\d+)?)\s*(khz)?)">(text);
    const Match cut = match<R"(^(\d+)[,;\t]+ ?(\d+) ?hert)">(text); // a spreadsheet cuts "511,562 Hertz" into two cells
    const std::string number = cut ? fmt::format("{}.{}", cut[1], cut[2]) : std::string(whole[1]);
    const std::optional<double> value = numberInCell(number);
    // No ECG is sampled under 20 times a second, so "1,000" is a thousand and "250.000" is not.
    const bool isGrouped = value < 20.0 && (couldBeGrouped(number, ',') || couldBeGrouped(number, '.'));
    return value ? std::optional(Hertz(*value * (isGrouped || !whole[2].empty() ? 1000.0 : 1.0))) : std::nullopt;
}

void addRatesIn(std::string_view line, StatedRates& rates) {
    for (Match key = rateKeyIn(line); key; key = rateKeyIn(key.rest)) {
        const Match filler = match<R"(^(?:\D{0,22}[^a-z\d])?(?=\d))">(key.rest); // but not "sample_rate,ch1"
        if (const std::optional<Hertz> rate = filler ? rateAt(filler.rest) : std::nullopt) {
            rates.emplace(sensorIn(line.substr(0, line.size() - filler.rest.size())), *rate);
            key.rest = line = filler.rest;
        }
    }
}

/// Such as "Sampling interval: 4 ms" and "5 msec/sample".
void addIntervalIn(std::string_view line, StatedRates& rates) {
    const Match key = match<R"(^\D*)">(line);
    const bool isNamed = matches<R"(sampl(?:e|ing)[ _]?(?:interval|period)|abtastintervall|delta[ _][tx])">(key[0]) ||
                         matches<R"(^\W*(?:interval|dt)\W*$)">(key[0]) || holds(key.rest, "/sample");
    if (const auto rate = rateOfInterval(key.rest); isNamed && rate > Hertz(1.0 / 0.06)) {
        rates.emplace(sensorIn(key[0]), *rate);
    }
}

/// A number of hertz after words that we do not know. Those of a filter or the mains are no rate.
std::optional<Hertz> unnamedRateIn(std::string_view line) {
    const Match found =
        match<R"(^(?!.*(?:filt|pass|notch|band|cut|lpf|clock))\D*(\d(?:\d? \d{3}|[\d.,']*+)[,;\s]*)"
              "(?:k?hz|her[tc]|sps|samples(?:/| per )s|ヘルツ|赫|헤르츠|Гц|гц|герц|هرتز|הרץ|เฮิรตซ์|χερτζ|हर्ट्ज))">(line);
    return rateAt(found[1]) >= Hertz(100.0) ? rateAt(found[1]) : std::nullopt;
}

} // namespace

void readRate(Table& table, std::span<const std::string> lines) {
    StatedRates rates;
    for (const auto add : {addRatesIn, addIntervalIn}) {
        for (const std::string& line : lines.first(rates.empty() ? lines.size() : 0)) {
            add(line, rates);
        }
    }
    const auto hasRate = [](std::string_view line) { return unnamedRateIn(line).has_value(); };
    if (!rates.empty()) {
        // Of two rates with the same claim, neither is taken, and the user is asked.
        const auto best = *rates.rbegin();
        const auto differs = [&best](auto each) { return each.first == best.first && each.second != best.second; };
        table.rate = std::ranges::any_of(rates, differs) ? std::nullopt : std::optional(best.second);
        const auto doubt =
            fmt::format("the only rate stated, {:g} Hz, is not said to be the ECG's", best.second.count());
        table.doubtAboutRate = best.first == Sensor::Other ? doubt : "";
    } else if (std::ranges::count_if(lines, hasRate) == 1) {
        const std::string_view line = trimmed(*std::ranges::find_if(lines, hasRate));
        table.rate = unnamedRateIn(line);
        table.doubtAboutRate = fmt::format("the rate of {:g} Hz was taken from the line \"{}\"", table.rate->count(),
                                           printable(line.substr(0, 80)));
    }
}

bool namesRate(std::string_view label) {
    return std::ranges::none_of(label, isDigit) && (matches<"^(?:fs(?:$| )|frequency$)">(label) || rateKeyIn(label));
}

Hertz rateOfInterval(Seconds interval) {
    const double rate = 1.0 / interval.count();
    return Hertz(std::abs(std::round(rate) / rate - 1.0) < 1e-4 ? std::round(rate) : rate);
}

std::optional<Hertz> rateOfInterval(std::string_view text) {
    const Match parts = match<R"(^([\d.,e-]+)(?:\s|\xC2\xA0)*([^ /,;\t"]*))">(text);
    const Seconds interval(numberInCell(parts[1]).value_or(0.0) * secondsPer(parts[2]).value_or(0.0));
    return interval > Seconds{} ? std::optional(rateOfInterval(interval)) : std::nullopt;
}

} // namespace ecgait
