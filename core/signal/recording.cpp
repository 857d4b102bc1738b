#include "core/signal/recording.h"

#include <algorithm>

namespace ecgait {

Seconds Recording::duration() const {
    const auto endOf = [](const Track& track) { return track.empty() ? Seconds{} : track.back().end(); };
    return std::max(endOf(ecg), endOf(acceleration));
}

std::vector<TimeSpan> Recording::gaps() const {
    const Track& track = ecg.empty() ? acceleration : ecg;
    std::vector<TimeSpan> holes;
    for (std::size_t i = 1; i < track.size(); ++i) {
        if (!track[i].follows(track[i - 1].end())) {
            holes.push_back({track[i - 1].end(), track[i].start});
        }
    }
    return holes;
}

} // namespace ecgait
