#pragma once
// The part of `analyse` that is about motion.
#include "app/cli/commands.h"
#include "app/cli/terminal.h"

namespace ecgait::cli {

/// Those for impacts and activity.
void addMotionSettings(CLI::App& command, Options& options);
/// The files that `analyse` can write, and the clean ECG's filters.
void addMotionOutputs(CLI::App& analyse, Options& options);
/// Throws `Error` if an output would take the place of something that cannot be made again.
void checkMotionOutputs(const Options& options);

void printMotion(const RecordingAnalysis& analysis, TimeSpan span);

} // namespace ecgait::cli
