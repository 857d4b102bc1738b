#include "core/study/given_samples.h"

#include "core/counting/recording_counts.h"
#include "core/files/read_options.h"
#include "core/signal/error.h"

#include <algorithm>
#include <cmath>

namespace ecgait {

Recording recordingOfEcg(Signal runs) {
    Recording recording;
    Seconds earliest{};
    for (SampleBlock& block : runs) {
        if (!(block.rate >= limits::lowestRate && block.rate <= limits::highestRate)) {
            throw Error("the ECG's sample rate is missing or out of range");
        }
        if (!std::isfinite(block.start.count()) || block.start < earliest || block.end() > limits::longestRecording) {
            throw Error("the runs of the ECG must follow one another, from 0 s on and within a year");
        }
        if (std::ranges::any_of(block.values, [](float value) { return std::abs(value) > limits::largestValue; })) {
            throw Error("the ECG holds a value that is infinite or absurdly large");
        }
        earliest = std::max(block.start, block.end() - block.rate.period());
        std::ranges::move(splitAtMissing(std::move(block)), std::back_inserter(recording.ecg));
    }
    if (recording.ecg.empty()) {
        throw Error("the ECG has no samples");
    }
    checkEcgRate(recording.ecg);
    return recording;
}

} // namespace ecgait
