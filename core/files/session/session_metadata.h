#pragma once
// All that a session holds beside its samples, in the file's own times.
#include "core/files/session/database.h"
#include "core/signal/recording.h"

namespace ecgait {

[[nodiscard]] int formatOfSession(Database& database);

/// Empty if there is none. It takes format 3.
[[nodiscard]] std::string documentIn(Database& database, std::string_view name);
/// The sensors on the legs get their names, and no samples.
void readMetadata(Database& database, Recording& recording);

/// Replaces the subject, the trials and the markers.
void storeCorrectable(Database& database, const Recording& metadata);
/// Those, and everything else but the treadmill's settings.
void storeMetadata(Database& database, const Recording& metadata);

/// The way back from `keyOf`.
[[nodiscard]] std::optional<Place> placeOfStoredKey(std::string_view key);

} // namespace ecgait
