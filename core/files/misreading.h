#pragma once

#include "core/files/formats.h"

namespace ecgait {

/// The last defence against a misread file: a warning if the ECG shows no heartbeats or an impossible heart rate. It
/// names another channel of the file that clearly shows a heart.
[[nodiscard]] std::optional<std::string> doubtAboutReading(const Recording& recording, const Format& format,
                                                           InputFile& file, const ReadOptions& options);

} // namespace ecgait
