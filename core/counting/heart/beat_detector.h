#pragma once

#include "core/counting/heart/beat_search.h"

namespace ecgait {

/// Finds the R peaks of one unbroken ECG at `beatRate`, whatever its gain and polarity. After the first five seconds, a
/// beat is final within two, and the result does not depend on how the signal is cut into blocks.
class BeatDetector : public BeatSearch {
public:
    BeatDetector();
};

} // namespace ecgait
