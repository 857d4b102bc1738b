#pragma once
#include "core/motion/activity/vectors.h"
#include "core/signal/activity.h"

#include <stop_token>
#include <string>

namespace ecgait {

/// None of them changes when the sensor is turned.
enum class FeatureGroup : std::uint8_t {
    Posture,   ///< ours: steps, bounce, sway, and the lean away from the person's own walking
    Published, ///< Kaneko's five statistics of the magnitude at 2 Hz
    LowPass,
    Cepstrum,
    TimeFrequency,
};

struct FeatureSet {
    std::vector<FeatureGroup> groups{FeatureGroup::Posture, FeatureGroup::TimeFrequency};

    /// From names with commas between them. Throws `Error`.
    [[nodiscard]] static FeatureSet named(std::string_view names);
    [[nodiscard]] std::string name() const;
    [[nodiscard]] bool usesLean() const;
    /// Of a window, without those of its lean.
    [[nodiscard]] std::size_t count() const;
};

/// 10 s of acceleration, or as much of them as was recorded.
struct FeatureWindow {
    TimeSpan span;
    std::vector<float> features;
    Vector3 up;
    Vector3 backwards; ///< in a walk, the trunk brakes while the load on the leg grows
};

/// Leaves out windows with under 5 s of signal, and those in which the sensor does not feel gravity.
[[nodiscard]] std::vector<FeatureWindow> featureWindows(const Signal& acceleration, std::span<const Seconds> steps,
                                                        const FeatureSet& set, const std::stop_token& stop = {});

constexpr std::size_t leanFeatures = 2;
/// The features of each window and then its lean, measured against the nearest windows that `activities` calls
/// walking or, failing those, running. Empty if there are neither.
[[nodiscard]] std::vector<std::vector<float>> withLean(std::span<const FeatureWindow> windows,
                                                       std::span<const std::optional<Activity>> activities);

} // namespace ecgait
