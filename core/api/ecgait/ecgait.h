// ecgait's public interface. A research tool, not a medical device.
// SPDX-License-Identifier: GPL-3.0-or-later
//
// Times are seconds from the start of the recording. A failure throws std::runtime_error, whose text is one line that
// names the cause. Any function may be called from several threads at once.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ecgait {
inline namespace v1 {

/// Evenly spaced samples. A NaN stands for one that is missing.
struct EcgRun {
    std::vector<float> samples;
    double rateHz = 0.0;
    double startSeconds = 0.0;
};

struct Ecg {
    /// In order of time, with gaps between them.
    std::vector<EcgRun> runs;
    /// Otherwise in a converter's counts. Only `StepMethod::ImfSelect` depends on the unit.
    bool inMillivolts = true;
};

/// Reads the ECG of a recording in any format that the programs open. `rateHz` replaces the file's sample rate.
[[nodiscard]] Ecg readEcg(const std::filesystem::path& path, std::optional<double> rateHz = std::nullopt);
/// The same, and adds a line to `warnings` for whatever was repaired, assumed or left out.
[[nodiscard]] Ecg readEcgWithWarnings(const std::filesystem::path& path, std::vector<std::string>& warnings,
                                      std::optional<double> rateHz = std::nullopt);

enum class StepMethod {
    Tracker,   ///< follows the harmonics of the stride, and tells gait from rest
    ImfSelect, ///< Prawiro and Lin 2018, which chooses between the next two; all three count steps at rest too
    Imf6,
    Imf7,
};

struct Steps {
    std::vector<double> timesSeconds;
    /// How much of the ECG could be read. In the rest, the steps are unknown and not zero.
    double countedSeconds = 0.0;
};

/// Throws if no part of the ECG can be counted, as when it is flat or too short.
[[nodiscard]] Steps countSteps(const Ecg& ecg, StepMethod method = StepMethod::Tracker);

struct TrackSecond {
    double startSeconds = 0.0;
    std::optional<double> stepsPerMinute; ///< 0 at rest, and none where the ECG cannot be read
    double confidence = 0.0;              ///< from 0 to 1
    std::optional<double> heartBpm;
};

struct TrackedSteps {
    Steps steps;
    /// The true count lies between these two in nine of ten trials.
    std::size_t fewest = 0;
    std::size_t most = 0;
    bool isDoubtful = false;      ///< that interval is too wide to rely on the count
    double doubtfulPercent = 0.0; ///< of the time, which is unknown or has a confidence under 0.7
    std::vector<TrackSecond> seconds;
};

/// The tracker's count, with its doubt.
[[nodiscard]] TrackedSteps trackSteps(const Ecg& ecg);

/// The times of the R peaks, whatever the gain and the polarity.
[[nodiscard]] std::vector<double> findBeats(const Ecg& ecg);

enum class BeatKind { Normal, Ectopic, Artefact };

struct LabelledBeat {
    double timeSeconds = 0.0;
    BeatKind kind = BeatKind::Normal;
};

/// Without those that `findBeats` finds in mere noise.
[[nodiscard]] std::vector<LabelledBeat> findLabelledBeats(const Ecg& ecg);

struct HeartFigure {
    std::optional<double> value;
    std::string whyBlank;
};

/// Rate, variability and recovery, under the keys of `heart` in `ecgait-cli analyse --json`, such as "rmssd_ms".
[[nodiscard]] std::map<std::string, HeartFigure> describeHeart(const Ecg& ecg,
                                                               std::optional<double> fromSeconds = std::nullopt,
                                                               std::optional<double> toSeconds = std::nullopt);

struct DecomposeOptions {
    int ensemble = 100;
    double noise = 0.2; ///< as a share of the ECG's standard deviation
    std::uint32_t seed = 1;
};

/// The IMFs, fastest first, and the residue add up to the resampled ECG.
struct ImfRun {
    std::vector<std::vector<float>> imfs;
    std::vector<float> residue;
    double rateHz = 0.0;
    double startSeconds = 0.0;
};

/// Resamples to 200 Hz and decomposes each unbroken stretch into nine IMFs, by ensemble empirical mode decomposition.
[[nodiscard]] std::vector<ImfRun> decompose(const Ecg& ecg, const DecomposeOptions& options = {});

/// Of the library in use, such as "0.1.0".
[[nodiscard]] std::string libraryVersion();

} // namespace v1
} // namespace ecgait
