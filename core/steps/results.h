#pragma once

#include "core/steps/imf_window.h"
#include "core/steps/step_count.h"

#include <memory>

namespace ecgait {

struct Tally {
    std::size_t steps = 0; ///< live, it never goes backwards
    StepCount recent;      ///< live, the latest part only
    Comparison withReference;
};

/// What every counter has found, live or in a stretch of a recording.
struct Results {
    Tally reference;
    PerMethod<Tally> ecg;
    std::shared_ptr<const ImfWindow> window; ///< none for under ten seconds of ECG
};

} // namespace ecgait
