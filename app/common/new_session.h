#pragma once
#include "app/common/platform/platform.h"
#include "core/session/live_session.h"

namespace ecgait {

/// With what only a program knows: its version and the system's time zone.
[[nodiscard]] inline SessionPlan newSession(const std::string& path, const Subject& subject) {
    const TimeZone zone = localTimeZone();
    return {
        .path = path, .subject = subject, .version = ECGAIT_VERSION, .timeZone = zone.name, .zoneOffset = zone.offset};
}

} // namespace ecgait
