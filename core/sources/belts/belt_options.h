#pragma once
#include "core/signal/sample_block.h"

#include <optional>
#include <string>

namespace ecgait {

/// How long a link waits for each thing.
struct LinkTimes {
    Seconds search{15.0};
    Seconds connect{20.0};     ///< under the 25 s after which Qt gives up without disconnecting
    Seconds firstSample{45.0}; ///< an H10's ECG can come 30 s late
    Seconds stall{5.0};
    Seconds answer{2.0};
    Seconds retry{0.5}; ///< the first pause; it doubles with each failure, up to eightfold
};

/// What a user can say about a belt, beside its address.
struct BeltOptions {
    static constexpr Hertz lowestRate{50.0};
    static constexpr Hertz highestRate{2000.0};

    std::optional<Stream> only; ///< some links cannot carry both streams
    std::string treadmill;      ///< a Bluetooth address
    std::string bridgeService;  ///< the UUID of a serial bridge that was given another
    int baud = 115200;

    // Lines of text tell none of these three.
    std::optional<Hertz> lineRate;
    std::optional<double> countsPerMillivolt;
    std::optional<double> countsPerG;

    bool logsLink = false;
    LinkTimes times;

    [[nodiscard]] bool wants(Stream stream) const { return only.value_or(stream) == stream; }
};

} // namespace ecgait
