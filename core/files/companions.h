#pragma once

#include "core/files/input_file.h"
#include "core/files/read_options.h"
#include "core/files/text/stamp.h"
#include "core/signal/recording.h"

#include <functional>

namespace ecgait {

/// A recording whose times count from a moment on its device's clock.
struct StampedRecording {
    Recording recording;
    Stamp origin;
    double secondsPerTick = 0.0; ///< 0 without such a clock
};

/// Adds the accelerometers of the file that the options name or else of the first candidate that overlaps in time.
void addCompanion(StampedRecording& main, std::vector<std::string> candidates, const ReadOptions& options,
                  const std::function<StampedRecording(const std::string&)>& read);

/// Adds the accelerometer or the pressure in one of the files of a CSV export, wherever in time it lies.
void addPartOfExport(StampedRecording& main, StampedRecording part, const std::string& name);

/// The file beside `name` with `part` of its name replaced, if there is one.
[[nodiscard]] std::vector<std::string> siblingOf(const Folder& folder, std::string name, std::string_view part,
                                                 std::string_view replacement);

/// Moves the first sample to time 0. Throws `Error` for rates and lengths beyond the limits.
[[nodiscard]] Recording startingAtZero(Recording recording);

} // namespace ecgait
