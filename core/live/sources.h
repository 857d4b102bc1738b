#pragma once
#include "core/formats/open_recording.h"
#include "core/live/simulated_belt.h"
#include "core/live/source.h"

#include <memory>

namespace ecgait {

constexpr double demoSpeedKmh = 4.5;

/// `speed` hurries the source; 1 is real time. The caller may keep the belt, to set its treadmill.
[[nodiscard]] std::unique_ptr<Source> demoSource(std::shared_ptr<SimulatedBelt> belt, double speed = 1.0);
[[nodiscard]] std::unique_ptr<Source> replaySource(std::shared_ptr<const Recording> recording, std::string name,
                                                   double speed = 1.0);

/// What a user asked for with `demo` or `replay:FILE`.
struct SourceAddress {
    enum class Kind : std::uint8_t { Demo, Replay };

    Kind kind = Kind::Demo;
    std::string target;

    /// Throws `Error` for anything else.
    [[nodiscard]] static SourceAddress parse(std::string_view text);
};

} // namespace ecgait
