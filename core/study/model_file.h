#pragma once
#include "core/motion/activity/model.h"

#include <filesystem>

namespace ecgait {

/// Throws an `Error` that names the file.
[[nodiscard]] ActivityModel openActivityModel(const std::filesystem::path& path);

} // namespace ecgait
