#pragma once

#include "core/signal/units.h"

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace ecgait::training {

/// What a second may have been. The default allows everything, and so teaches nothing.
struct Label {
    bool mayRest = true;
    double slowest = 0.0; ///< steps a minute
    double fastest = 1000.0;

    [[nodiscard]] static Label rest() { return {true, 0.0, 0.0}; }
    [[nodiscard]] static Label gait(double cadence, double tolerance) {
        return {false, cadence * (1.0 - tolerance), cadence * (1.0 + tolerance)};
    }
    [[nodiscard]] bool isRest() const { return fastest == 0.0; }
    [[nodiscard]] double cadence() const { return (slowest + fastest) / 2.0; }
};

/// An ECG at 200 Hz with a label for each second.
struct Clip {
    std::vector<float> ecg;
    std::vector<Label> labels;

    [[nodiscard]] Clip slice(std::size_t firstSecond, std::size_t seconds) const;
};

struct Stretch {
    TimeSpan span;
    std::string kind;
    std::optional<double> steps;
};

struct Example {
    std::string name;
    std::string source; ///< the device
    std::string person;
    std::size_t fold = 0;
    Clip clip;
    std::vector<Stretch> trials;
};

constexpr std::size_t foldCount = 4;

/// Reads `trials.csv`, `recordings/` and `steps/`. Each source's people are dealt out to the folds in turn. WFDB
/// records, which are Holter recordings of patients, are taken as rest.
[[nodiscard]] std::vector<Example> readCorpus(const std::filesystem::path& folder);

} // namespace ecgait::training
