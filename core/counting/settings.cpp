#include "core/counting/settings.h"

#include "core/signal/error.h"

#include <fmt/core.h>

#include <array>

namespace ecgait {
namespace {

template <auto member> Setting::Field ofEemd(AnalysisSettings& settings) { return &(settings.eemd.*member); }
template <auto member> Setting::Field threshold(AnalysisSettings& settings) { return &(settings.thresholds.*member); }
Setting::Field smoothing(AnalysisSettings& settings) { return &settings.smoothing; }

using enum SettingGroup;
using Thresholds = SelectionThresholds;

constexpr std::array<Setting, 12> table{{
    {"ensemble", "Ensemble size", "Noisy copies of the ECG that are decomposed and averaged", Eemd, 1, 10000,
     ofEemd<&EemdSettings::ensemble>},
    {"sifts", "Sifts per IMF", "Sifts that make one IMF", Eemd, 1, 100, ofEemd<&EemdSettings::sifts>},
    {"imfs", "IMFs", "IMFs before the residue; counting needs 7", Eemd, 1, 16, ofEemd<&EemdSettings::imfs>},
    {"noise", "Noise", "Added noise, as a share of the ECG's standard deviation", Eemd, 0, 10,
     ofEemd<&EemdSettings::noise>},
    {"seed", "Seed", "One seed gives one result, on any number of threads", Eemd, 0, UINT32_MAX,
     ofEemd<&EemdSettings::seed>},
    {"split", "Split (Hz)", "The ratio is IMF 6's highest peak below this frequency over that above", Counting, 0.1, 20,
     threshold<&Thresholds::splitHz>},
    {"ths1", "THS1: low ratio", "A ratio under this chooses IMF 7", Counting, 0, 1000,
     threshold<&Thresholds::lowRatio>},
    {"ths2", "THS2: high ratio", "A ratio over this chooses IMF 6", Counting, 0, 1000,
     threshold<&Thresholds::highRatio>},
    {"ths3", "THS3: slow peak (Hz)", "In between, a peak of IMF 7 under this frequency chooses IMF 7", Counting, 0, 20,
     threshold<&Thresholds::lowHz>},
    {"ths4", "THS4: fast peak (Hz)", "In between, a peak of IMF 7 over this frequency chooses IMF 7", Counting, 0, 20,
     threshold<&Thresholds::highHz>},
    {"ths5", "THS5: blunt peak",
     "In between, a peak of IMF 7 that drops by less than this to the next frequency chooses IMF 7", Counting, 0, 1e9,
     threshold<&Thresholds::sharpness>},
    {"smoothing", "Smoothing (samples)", "Moving average over the gait signal, in samples at 200 Hz", Counting, 1, 400,
     smoothing},
}};

} // namespace

bool Setting::isWhole() const {
    AnalysisSettings any;
    return !std::holds_alternative<double*>(field(any));
}

double Setting::get(AnalysisSettings settings) const {
    return std::visit([](const auto* value) { return static_cast<double>(*value); }, field(settings));
}

void Setting::set(AnalysisSettings& settings, double value) const {
    const bool inRange = value >= lowest && value <= highest; // false for NaN
    if (!inRange || (isWhole() && value != std::floor(value))) {
        throw Error(fmt::format("{} must be a {}number from {:.10g} to {:.10g}, not {:.10g}", key,
                                isWhole() ? "whole " : "", lowest, highest, value));
    }
    std::visit([value]<typename T>(T* target) { *target = static_cast<T>(value); }, field(settings));
}

std::span<const Setting> allSettings() { return table; }

std::map<std::string, double> valuesOf(const AnalysisSettings& settings) {
    std::map<std::string, double> values;
    for (const Setting& setting : table) {
        values.emplace(setting.key, setting.get(settings));
    }
    return values;
}

std::string changesInWords(const AnalysisSettings& settings) {
    std::string text;
    for (const Setting& setting : table) {
        if (setting.get(settings) != setting.get({})) {
            text += fmt::format("{}{}={:.10g}", text.empty() ? "" : " ", setting.key, setting.get(settings));
        }
    }
    return text;
}

std::string warningOfChanges(const std::string& changes) {
    return "the IMF methods count with changed settings, not the published ones: " + changes;
}

AnalysisSettings withValues(AnalysisSettings settings, const std::map<std::string, double>& values) {
    for (const Setting& setting : table) {
        if (const auto value = values.find(std::string(setting.key)); value != values.end()) {
            setting.set(settings, value->second);
        }
    }
    return settings;
}

void checkForCounting(const AnalysisSettings& settings) {
    const AnalysisSettings checked = withValues({}, valuesOf(settings));
    if (checked.eemd.imfs < 7) {
        throw Error(fmt::format("steps are read from IMF 6 and 7, so {} IMFs are too few", checked.eemd.imfs));
    }
    if (checked.thresholds.lowRatio > checked.thresholds.highRatio) {
        throw Error("THS1, the low ratio, must not be above THS2, the high one");
    }
    if (checked.thresholds.lowHz > checked.thresholds.highHz) {
        throw Error("THS3, the slow peak, must not be above THS4, the fast one");
    }
}

} // namespace ecgait
