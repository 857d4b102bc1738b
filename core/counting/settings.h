#pragma once
#include "core/counting/emd/eemd.h"
#include "core/counting/published/imf_selection.h"

#include <map>
#include <variant>

namespace ecgait {

/// Everything that changes the published method's result. The defaults are the published values.
struct AnalysisSettings {
    EemdSettings eemd;
    SelectionThresholds thresholds;
    int smoothing = 32; ///< samples at 200 Hz

    bool operator==(const AnalysisSettings&) const = default;
};

enum class SettingGroup : std::uint8_t { Eemd, Counting };

/// One setting, as the command line, the dialog, JSON and the settings file all see it.
struct Setting {
    using Field = std::variant<int*, std::uint32_t*, double*>;

    std::string_view key; ///< stored by users, so never renamed
    std::string_view label;
    std::string_view help;
    SettingGroup group;
    double lowest;
    double highest;
    Field (*field)(AnalysisSettings&);

    [[nodiscard]] bool isWhole() const;
    [[nodiscard]] double get(AnalysisSettings settings) const;
    /// Throws `Error` for a value out of range.
    void set(AnalysisSettings& settings, double value) const;
};

[[nodiscard]] std::span<const Setting> allSettings();

[[nodiscard]] std::map<std::string, double> valuesOf(const AnalysisSettings& settings);
/// Such as "ths1=0.5 seed=2", for those that are not the published ones.
[[nodiscard]] std::string changesInWords(const AnalysisSettings& settings);
/// What every output says of a count with such changes.
[[nodiscard]] std::string warningOfChanges(const std::string& changes);
/// Replaces the settings that `values` names. Throws `Error` for a value out of range.
[[nodiscard]] AnalysisSettings withValues(AnalysisSettings settings, const std::map<std::string, double>& values);

/// Throws `Error` if a setting is out of range, or if they cannot count steps together.
void checkForCounting(const AnalysisSettings& settings);

} // namespace ecgait
