#pragma once

#include <QString>

namespace ecgait::bench {

/// Adds the benchmarks of edits and of many trials, on an hour that is made from the recording.
void addEditingBenchmarks(const QString& recording, const QString& folder);

} // namespace ecgait::bench
