#include "core/files/read_options.h"

#include "core/signal/error.h"

#include <fmt/core.h>

namespace ecgait {

void checkDuration(Seconds duration) {
    if (!(duration <= limits::longestRecording)) {
        throw Error("the recording spans more than a year");
    }
}

void checkRate(Hertz rate) {
    const bool plausible = rate >= limits::lowestRate && rate <= limits::highestRate; // false for NaN
    if (!plausible) {
        throw Error(fmt::format("a sample rate of {:g} Hz is outside the range of {:g} to {:g} Hz", rate.count(),
                                limits::lowestRate.count(), limits::highestRate.count()));
    }
}

} // namespace ecgait
