#pragma once

namespace ecgait {

/// Such as "0.1.0".
[[nodiscard]] const char* releaseVersion();

} // namespace ecgait
