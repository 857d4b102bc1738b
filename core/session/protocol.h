#pragma once

#include "core/signal/recording.h"

#include <filesystem>

namespace ecgait {

/// What ends a stage, if its time is not up first.
struct StageEnd {
    enum class Kind : std::uint8_t { Time, Operator, Exhaustion, HeartAbove, HeartBelow };

    Kind kind = Kind::Time;
    double bpm = 0.0;

    /// As the column "until" has it.
    [[nodiscard]] std::string text() const;
};

struct Stage {
    static constexpr Seconds endless{86400.0}; ///< the length of one that has none

    Trial trial; ///< without its span
    Seconds length{};
    Seconds change{10.0}; ///< before the trial, to reach its speed
    std::string waitFor;  ///< what the operator has to confirm first
    StageEnd until;
    std::vector<std::string> asks; ///< for values at its end, which become columns of the trial

    [[nodiscard]] bool gave(const Trial& done) const {
        return done.name == trial.name && done.tightnessPercent == trial.tightnessPercent;
    }
};

struct Protocol {
    std::string name;
    std::vector<Stage> stages;
    std::string file;                ///< without its folder; empty for a built-in one
    std::optional<double> tightness; ///< that was filled in
    std::string table;               ///< that it was read from, which a session stores

    /// Without the stages that have none.
    [[nodiscard]] Seconds length() const;
    /// Fills it in where the stages name none.
    void setTightness(std::optional<double> percent);
};

inline constexpr std::array usualTightnesses{85.0, 90.0, 95.0, 100.0};

/// Those that have a meaning. Any other becomes a column of the trials.
inline constexpr std::array<std::string_view, 10> protocolColumns{
    "name",  "activity", "speed_kmh", "incline_percent",   "seconds",
    "until", "ask",      "change_s",  "tightness_percent", "wait_for"};

[[nodiscard]] std::vector<std::string> builtInProtocols();
/// Throws `Error` with the line and the cause.
[[nodiscard]] Protocol parseProtocol(std::string name, std::string_view text);
/// A built-in protocol, or else a file. Throws `Error` with the file, the line and the cause.
[[nodiscard]] Protocol loadProtocol(const std::string& nameOrFile);

} // namespace ecgait
