#pragma once

#include "core/counting/tracker/tracking.h"

namespace ecgait {

enum class BeatLabel : std::uint8_t {
    Normal,
    Ectopic,  ///< it comes early, with the usual shape or another
    Artefact, ///< it is spoilt, false or follows a missed one, or the heart is not clear around it
};

[[nodiscard]] std::string_view nameOf(BeatLabel label);

/// One for each beat, by its shape and its timing. See docs/heart.md.
[[nodiscard]] std::vector<BeatLabel> labelBeats(const Tracking& tracking);

} // namespace ecgait
