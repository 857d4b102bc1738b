#pragma once

#include "core/counting/results.h"

#include <filesystem>

namespace ecgait {

constexpr std::string_view stepTimesHeading = "method,step,time_s";

/// A row for each step of the accelerometer and of each method.
void writeStepTimes(const Results& results, const std::filesystem::path& path);

} // namespace ecgait
