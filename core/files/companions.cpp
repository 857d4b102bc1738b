#include "core/files/companions.h"

#include "core/files/channels.h"
#include "core/signal/text.h"

#include <fmt/core.h>

namespace ecgait {
namespace {

Signal alignedAcceleration(StampedRecording other, const StampedRecording& main) {
    Signal& signal = other.recording.acceleration;
    if (signal.empty()) {
        throw Error("it holds no accelerometer");
    }
    if (main.secondsPerTick == 0.0 || other.secondsPerTick == 0.0) {
        throw Error("aligning needs times in both files");
    }
    const Seconds shift(other.secondsPerTick == main.secondsPerTick
                            ? (other.origin - main.origin) * main.secondsPerTick
                            : other.origin.value() * other.secondsPerTick - main.origin.value() * main.secondsPerTick);
    for (SampleBlock& segment : signal) {
        segment.start += shift;
    }
    if (signal.front().start >= main.recording.ecg.back().end() ||
        signal.back().end() <= main.recording.ecg.front().start) {
        throw Error("its times do not overlap the ECG's");
    }
    return std::move(signal);
}

} // namespace

void addCompanion(StampedRecording& main, const Folder& folder, std::vector<std::string> candidates,
                  const ReadOptions& options, const std::function<StampedRecording(InputFile&)>& read) {
    Recording& recording = main.recording;
    if (recording.ecg.empty() || (!recording.acceleration.empty() && !options.accelerationFile)) {
        return;
    }
    if (options.accelerationFile) {
        candidates = {*options.accelerationFile};
    }
    std::string failure;
    for (const std::string& candidate : candidates) {
        const std::string name = printable(std::filesystem::path(candidate).filename().string());
        try {
            InputFile file = options.accelerationFile ? InputFile(candidate) : folder.open(candidate);
            StampedRecording other = read(file);
            const std::vector<std::string> notes = other.recording.notes;
            recording.acceleration = alignedAcceleration(std::move(other), main);
            recording.accelerationOrigin = name;
            for (const std::string& note : notes) {
                recording.notes.push_back(fmt::format("in {}, {}", name, note));
            }
            return;
        } catch (const Error& error) {
            failure = failure.empty() ? fmt::format("the accelerometer file {} cannot be used: {}", name, error.what())
                                      : failure;
        }
    }
    if (options.accelerationFile) {
        throw Error(failure);
    }
    if (!failure.empty()) {
        recording.notes.push_back(failure + wordsFor(Remedy::ChangeAccelerationFile));
    }
}

std::vector<std::string> siblingOf(const Folder& folder, std::string name, std::string_view part,
                                   std::string_view replacement) {
    const std::size_t place = name.rfind(part);
    if (place == std::string::npos || !folder.has(name.replace(place, part.size(), replacement))) {
        return {};
    }
    return {name};
}

Recording startingAtZero(Recording recording) {
    Seconds first = Seconds::max();
    for (const Signal* signal : {&recording.ecg, &recording.acceleration}) {
        first = signal->empty() ? first : std::min(first, signal->front().start);
        for (const SampleBlock& segment : *signal) {
            checkRate(segment.rate);
        }
    }
    if (first != Seconds::max()) {
        recording.shiftBy(-first);
    }
    if (!(recording.duration() <= limits::longestRecording)) {
        throw Error("the recording spans more than a year");
    }
    return recording;
}

} // namespace ecgait
