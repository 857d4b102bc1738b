#pragma once

#include "core/counting/step_count.h"
#include "core/counting/tracker/beat_outline.h"
#include "core/counting/tracker/stride_grid.h"
#include "core/signal/covered_mean.h"

namespace ecgait {

enum class GaitState : std::uint8_t {
    Rest,
    Gait,
    Unknown, ///< the electrodes have lost contact, or rest is little likelier than gait
};

[[nodiscard]] std::string_view nameOf(GaitState state);

/// A whitened spectrum from 0 to `pictureTop`, for the eye: 0 is noise and 255 a clear line.
using SpectrumPicture = std::array<std::uint8_t, 164>;
constexpr Hertz pictureTop{164 * 50.0 / 1024};

struct TrackedSecond {
    /// Under this confidence, the window and the command line call a second doubtful.
    static constexpr double sure = 0.7;

    TimeSpan span;
    GaitState state = GaitState::Unknown;
    Hertz stride; ///< 0 unless in gait
    double confidence = 0.0;
    std::optional<double> heartBpm; ///< none where the artefact drowns the heart
    SpectrumPicture picture{};
    bool beatsAreNoise = false; ///< so it has none
    /// Steps a second: what this one adds to the two ends of a count's interval.
    float fewest = 0.0F;
    float most = 0.0F;

    [[nodiscard]] bool isDoubtful() const { return state != GaitState::Unknown && confidence < sure; }
    [[nodiscard]] bool isSurelyRest() const { return state == GaitState::Rest && !isDoubtful(); }
};

/// What the tracker has found, in order of time.
struct Tracking {
    std::vector<TrackedSecond> seconds;
    std::vector<Seconds> beats;
    std::vector<BeatOutline> outlines; ///< of the beats that were detected, and so not of those that a user has set

    [[nodiscard]] bool empty() const { return seconds.empty() && beats.empty(); }
    [[nodiscard]] Seconds end() const;
    void append(const Tracking& later);
    /// Appends what is new in a tracking that overlaps the end of this one.
    void catchUpWith(const Tracking& recent);
    /// With every second that reaches into the span.
    [[nodiscard]] Tracking within(TimeSpan span) const;
    [[nodiscard]] const TrackedSecond* secondAt(Seconds time) const;
    /// Without those where the artefact drowns the heart. Beats after the last second are judged by that one.
    [[nodiscard]] std::vector<Seconds> clearBeats() const;
    /// Over the seconds with a clear heart.
    [[nodiscard]] CoveredMean heartBpm(TimeSpan range) const;
    /// Takes out the beats of the seconds that hold only noise.
    void dropNoise();
};

} // namespace ecgait
