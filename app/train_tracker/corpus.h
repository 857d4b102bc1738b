#pragma once

#include "app/train_tracker/clip.h"
#include "core/signal/units.h"
#include "core/signal/worker_pool.h"

#include <filesystem>
#include <optional>
#include <span>
#include <string>

namespace ecgait::training {

struct Trial {
    TimeSpan span;
    std::string kind;
    std::optional<double> steps;
};

/// What a trial says of each of its seconds.
[[nodiscard]] Label labelOf(const Trial& trial);
/// What the times of steps say of the second around `time`.
[[nodiscard]] Label labelAt(double time, const std::vector<double>& steps);

/// Each recording is in one of the folds of people, and in one of the folds of devices, which are numbered after those.
constexpr std::size_t personFolds = 4;
constexpr std::size_t deviceFolds = 6;
constexpr std::size_t foldCount = personFolds + deviceFolds;

/// What the tracker's own beat canceller finds in a recording.
struct Separation {
    std::vector<double> beats;       ///< in samples
    Samples artefact;                ///< the signal without them
    std::vector<float> qrsHeights;   ///< for each second
    std::vector<float> similarities; ///< of the beats to each other, for each second
};

struct Example {
    std::string corpus;
    std::string name;
    std::string device;
    std::string person;
    std::size_t personFold = 0;
    std::size_t deviceFold = 0;
    Clip clip;
    std::vector<Trial> trials;
    Separation parts;
};

/// Reads `trials.csv`, `recordings/` and `steps/` in each folder. A recording's name starts with its device and its
/// person. WFDB records, which are Holter recordings of patients, are taken as rest.
[[nodiscard]] std::vector<Example> readCorpora(std::span<const std::filesystem::path> folders, WorkerPool& pool);

} // namespace ecgait::training
