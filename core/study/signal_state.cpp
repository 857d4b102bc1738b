#include "core/study/signal_state.h"

#include <fmt/format.h>

#include <algorithm>

namespace ecgait {
namespace {

Seconds missingFrom(const Signal& signal, Seconds length) {
    for (const SampleBlock& segment : signal) {
        length -= segment.span().length();
    }
    return length;
}

/// In pieces, as a trial may be a whole day that lies on the disk.
template <typename Use> void forEachPiece(const Signal& signal, Use use) {
    constexpr std::size_t atOnce = 1U << 18U;
    for (const SampleBlock& segment : signal) {
        for (std::size_t first = 0; first < segment.size(); first += atOnce) {
            use(segment.slice(first, std::min(first + atOnce, segment.size())).values);
        }
    }
}

/// Whether a twentieth of the samples sit at the highest or the lowest value.
bool isClipped(const Signal& ecg) {
    float low = HUGE_VALF;
    float high = -HUGE_VALF;
    std::ptrdiff_t all = 0;
    forEachPiece(ecg, [&](const std::vector<float>& values) {
        const auto range = std::ranges::minmax(values);
        low = std::min(low, range.min);
        high = std::max(high, range.max);
        all += std::ssize(values);
    });
    const float margin = 1e-3F * (high - low);
    std::ptrdiff_t clipped = 0;
    forEachPiece(ecg, [&](const std::vector<float>& values) {
        clipped +=
            std::ranges::count_if(values, [&](float value) { return value < low + margin || value > high - margin; });
    });
    return 20 * clipped > all;
}

} // namespace

SignalState signalStateOf(const Recording& recording, TimeSpan span) {
    constexpr Seconds longestRounding{0.06};
    const Signal ecg = without(partWhereItIs(recording.ecg, span), recording.settling);
    const Signal acceleration = without(partWhereItIs(recording.acceleration, span), recording.settling);
    SignalState state{.ecgMissing = missingFrom(ecg, span.length()), .isClipped = isClipped(ecg)};
    if (ecg.empty()) {
        state.gap = "no ECG";
    } else if (state.ecgMissing > longestRounding || !gapsOf(ecg).empty()) {
        state.gap = fmt::format(fmt::runtime(state.ecgMissing < Seconds(10.0) ? "gap of {:.2g} s" : "gap of {:.0f} s"),
                                state.ecgMissing.count());
    } else if (!recording.acceleration.empty() &&
               (!gapsOf(acceleration).empty() || missingFrom(acceleration, span.length()) > Seconds(1.0))) {
        state.gap = "gap in the accelerometer";
    }
    return state;
}

} // namespace ecgait
