#pragma once
#include "core/signal/trace.h"

#include <boost/container/static_vector.hpp>

#include <stop_token>

namespace ecgait {

/// One step's blow to the trunk. Heights are the magnitude of the raw acceleration in g, gravity included.
struct Impact {
    static constexpr std::size_t mostLesser = 3;

    TracePoint main;
    boost::container::static_vector<TracePoint, mostLesser> lesser;      ///< those that the sample rate resolves
    boost::container::static_vector<TracePoint, mostLesser + 1> troughs; ///< one after each peak

    /// Trough, lesser peak, trough and so on, with blanks at the end for what was left out.
    [[nodiscard]] std::array<std::optional<TracePoint>, 2 * mostLesser + 1> afterMain() const;
};

enum class ImpactThresholds : std::uint8_t {
    Estimated, ///< from the signal's noise
    Published, ///< Lu's, taken as g
};

/// Steps that are further apart belong to different walks.
constexpr Seconds longestStepTime{1.25};

/// Lu's method: peaks are found in the wavelet-denoised signal and read from the raw one. `steps`, in order, tell
/// where the cycles are; a cycle without a peak gets no impact. The signal has three axes or their magnitude.
[[nodiscard]] std::vector<Impact> findImpacts(const Signal& acceleration, std::span<const Seconds> steps,
                                              ImpactThresholds thresholds = ImpactThresholds::Estimated,
                                              const std::stop_token& stop = {});

[[nodiscard]] std::span<const Impact> impactsWithin(std::span<const Impact> impacts, TimeSpan span);

} // namespace ecgait
