#pragma once
#include "core/signal/sample_block.h"

#include <string>

namespace ecgait {

struct Marker {
    Seconds time{};
    Seconds duration{};
    std::string text;

    bool operator==(const Marker&) const = default;
};

/// What a file holds. Either track may be empty.
struct Recording {
    std::string format;
    Track ecg;
    Track acceleration;
    std::string ecgOrigin; ///< where in the file the ECG was found
    std::string accelerationOrigin;
    std::vector<Marker> markers;
    std::vector<std::string> notes; ///< what the reader repaired, assumed or left out

    /// The whole span, gaps included.
    [[nodiscard]] Seconds duration() const;
    /// The holes in the ECG or, without one, in the acceleration.
    [[nodiscard]] std::vector<TimeSpan> gaps() const;
};

} // namespace ecgait
