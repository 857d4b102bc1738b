#pragma once
// The part of `analyse` that is about motion.
#include "app/cli/commands.h"
#include "app/cli/terminal.h"

namespace ecgait::cli {

/// Those for the clean ECG, impacts, activity, the legs and their exports.
void addMotionOptions(CLI::App& analyse, Options& options);
/// Throws `Error` if an output would take the place of something that cannot be made again.
void checkMotionOutputs(const Options& options);

[[nodiscard]] Json motionAsJson(const Motion& motion, const Recording& recording, TimeSpan span);
void printMotion(const Motion& motion, const Recording& recording, TimeSpan span);

} // namespace ecgait::cli
