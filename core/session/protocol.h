#pragma once

#include "core/signal/recording.h"

#include <filesystem>

namespace ecgait {

struct Stage {
    Trial trial; ///< without its span
    Seconds length{};
    Seconds change{10.0}; ///< before the trial, to reach its speed
    std::string waitFor;  ///< what the operator has to confirm first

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

    [[nodiscard]] Seconds length() const;
    /// Fills it in where the stages name none.
    void setTightness(std::optional<double> percent);
};

inline constexpr std::array usualTightnesses{85.0, 90.0, 95.0, 100.0};

[[nodiscard]] std::vector<std::string> builtInProtocols();
/// Throws `Error` with the line and the cause.
[[nodiscard]] Protocol parseProtocol(std::string name, std::string_view text);
/// A built-in protocol, or else a file. Throws `Error` with the file, the line and the cause.
[[nodiscard]] Protocol loadProtocol(const std::string& nameOrFile);

} // namespace ecgait
