#pragma once
#include "core/counting/models/tracker_models.h"
#include "core/motion/activity/model.h"

#include <filesystem>

namespace ecgait {

/// These throw an `Error` that names the file.
[[nodiscard]] ActivityModel openActivityModel(const std::filesystem::path& path);
[[nodiscard]] TrackerModels openTrackerModels(std::span<const std::string> paths);

} // namespace ecgait
