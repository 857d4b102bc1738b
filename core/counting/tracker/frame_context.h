#pragma once
// What holds for a second whatever the cadence: the heart, and the size of what is not the heart.

#include "core/counting/tracker/frame_window.h"
#include "core/counting/tracker/line_spectrum.h"

#include <string>

namespace ecgait {

/// Running means over the frames so far, as logarithms.
struct FrameMemory {
    void add(const HeartWindow& heart, float typical);
    /// The weight of the latest frame in a mean over a quarter of a minute.
    [[nodiscard]] float shareOfOne() const { return 1.0F / std::min(frames, 14.0F); }

    float frames = 0.0F;
    float size = 0.0F;
    float bpm = 0.0F;
    float lastingBpm = 0.0F; ///< over a minute
    float qrsHeight = 0.0F;
};

struct FrameFacts {
    const FrameWindow& window;
    const std::vector<float>& wholeLevel;
    const FrameMemory& memory;
    float echoClarity;
    float size; ///< of the clean signal: its mean, and its median
    float typical;
    std::array<float, Interference::sourceCount> radio{};
};

/// A model asks for its features by these, so one whose meaning changes needs a new name.
[[nodiscard]] const std::vector<std::string>& contextFeatureNames();
/// Scaled to lie about -1 to 1.
[[nodiscard]] std::vector<float> contextOf(const FrameFacts& facts);

/// A slope summed up again, with a leak.
[[nodiscard]] std::vector<float> levelOf(std::span<const float> slope, float kept);
[[nodiscard]] inline float logRatio(float value, float reference, float least, float most) {
    return std::log(reference > 0.0F ? std::clamp(value / reference, least, most) : most);
}

} // namespace ecgait
