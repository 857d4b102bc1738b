#include "core/files/unit_names.h"

#include "core/signal/sensor_scales.h"
#include "core/signal/statistics.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

using UnitFactor = std::pair<std::string_view, double>;

std::string plainUnit(std::string_view unit) {
    std::string plain = lowered(unit);
    std::erase_if(plain, [](char c) { return holds(" ()[]^*", {&c, 1}); });
    return plain.size() > 2 && plain.ends_with('.') ? plain.substr(0, plain.size() - 1) : plain; // as in "sec."
}

std::optional<double> factorOf(std::string_view unit, std::initializer_list<UnitFactor> known) {
    const auto* found = std::ranges::find(known, plainUnit(unit), &UnitFactor::first);
    return found == known.end() ? std::nullopt : std::optional(found->second);
}

/// Such as 0.001 for "mvolt", "milli volt" or "MilliVolt", if "volt" is among the `names`.
std::optional<double> prefixedFactorOf(std::string_view unit, std::initializer_list<std::string_view> names) {
    static constexpr auto prefixes = std::to_array<UnitFactor>({{"", 1.0},
                                                                {"m", 1e-3},
                                                                {"mili", 1e-3},
                                                                {"milli", 1e-3},
                                                                {"u", 1e-6},
                                                                {"µ", 1e-6},
                                                                {"μ", 1e-6},
                                                                {"micro", 1e-6},
                                                                {"mikro", 1e-6},
                                                                {"n", 1e-9},
                                                                {"nano", 1e-9}});
    const std::string plain = plainUnit(unit);
    for (const auto& [prefix, factor] : prefixes) {
        if (plain.starts_with(prefix) && std::ranges::count(names, std::string_view(plain).substr(prefix.size())) > 0) {
            return factor;
        }
    }
    return std::nullopt;
}

} // namespace

bool isOtherUnit(std::string_view unit) {
    constexpr std::array units{"bpm", "1/min", "/min", "beats/min", "hz",   "s",
                               "ms",  "%",     "ohm",  "kohm",      "mmhg", "bool"};
    return std::ranges::find(units, plainUnit(unit)) != units.end();
}

bool isRawUnit(std::string_view unit) {
    constexpr std::array counts{"", "counts", "adu", "adc", "lsb", "raw", "a.u", "au"};
    return millivoltsPer(unit) || std::ranges::find(counts, plainUnit(unit)) != counts.end();
}

EcgScale ecgScale(std::string_view unit, std::vector<std::string>& notes) {
    const std::optional<double> factor = millivoltsPer(unit);
    if (!factor && !unit.empty() && lowered(unit) != symbolOf(Unit::Counts)) {
        notes.push_back(fmt::format("the ECG's unit \"{}\" is not a voltage, so it is taken as counts", unit));
    }
    return {factor ? Unit::Millivolts : Unit::Counts, factor.value_or(1.0)};
}

std::optional<double> secondsPer(std::string_view unit) {
    if (const auto symbol =
            factorOf(unit, {{"s", 1.0},      {"с", 1.0},       {"秒", 1.0},       {"ms", 1e-3},      {"мс", 1e-3},
                            {"毫秒", 1e-3},  {"ミリ秒", 1e-3}, {"millis", 1e-3},  {"us", 1e-6},      {"µs", 1e-6},
                            {"μs", 1e-6},    {"мкс", 1e-6},    {"micros", 1e-6},  {"ns", 1e-9},      {"nanos", 1e-9},
                            {"min", 60.0},   {"mins", 60.0},   {"minutes", 60.0}, {"minuten", 60.0}, {"minutos", 60.0},
                            {"hrs", 3600.0}, {"hours", 3600.0}})) {
        return symbol;
    }
    return prefixedFactorOf(unit, {"sec", "secs", "second", "seconds", "sek", "sekunde", "sekunden", "seconde",
                                   "secondes", "seconden", "secondi", "seg", "segundos", "сек"});
}

std::optional<double> millivoltsPer(std::string_view unit) {
    if (const auto symbol = factorOf(unit, {{"mv", 1.0},
                                            {"uv", 1e-3},
                                            {"mcv", 1e-3},
                                            {"µv", 1e-3},
                                            {"μv", 1e-3},
                                            {"nv", 1e-6},
                                            {"v", 1e3},
                                            {"мВ", 1.0},
                                            {"мкВ", 1e-3},
                                            {"毫伏", 1.0},
                                            {"微伏", 1e-3}})) {
        return symbol;
    }
    const std::optional<double> volts = prefixedFactorOf(unit, {"volt", "volts", "voltio", "voltios"});
    return volts ? std::optional(*volts * 1e3) : std::nullopt;
}

std::optional<double> gPer(std::string_view unit) {
    constexpr double perMetre = 1.0 / standardGravity;
    return factorOf(unit, {{"g", 1.0},
                           {"mg", 1e-3},
                           {"millig", 1e-3},
                           {"milli-g", 1e-3},
                           {"meters/second2", perMetre},
                           {"m/s2", perMetre},
                           {"m/s²", perMetre},
                           {"m/s/s", perMetre},
                           {"ms-2", perMetre},
                           {"ms2", perMetre},
                           {"m/sec2", perMetre}});
}

std::optional<std::string> unitOfGravity(std::vector<float> sizes) {
    std::erase_if(sizes, [](float size) { return std::isnan(size); });
    const double usual = median(std::move(sizes));
    for (const char* unit : {"g", "m/s2", "mg"}) {
        if (const double g = usual * gPer(unit).value_or(0.0); g > 0.7 && g < 1.5) {
            return unit;
        }
    }
    return std::nullopt;
}

} // namespace ecgait
