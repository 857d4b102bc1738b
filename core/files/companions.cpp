#include "core/files/companions.h"

#include "core/files/tracks.h"
#include "core/signal/text.h"

#include <fmt/core.h>

namespace ecgait {
namespace {

void align(StampedRecording& other, const StampedRecording& main) {
    if (main.secondsPerTick == 0.0 || other.secondsPerTick == 0.0) {
        throw Error("aligning needs times in both files");
    }
    other.recording.shiftBy(
        Seconds(other.secondsPerTick == main.secondsPerTick
                    ? (other.origin - main.origin) * main.secondsPerTick
                    : other.origin.value() * other.secondsPerTick - main.origin.value() * main.secondsPerTick));
}

void checkOverlap(const Recording& other, const Signal& ecg) {
    for (const Track& track : tracksOf(other)) {
        if (track.signal->front().start >= ecg.back().end() || track.signal->back().end() <= ecg.front().start) {
            throw Error("its times do not overlap the ECG's");
        }
    }
}

void takeMotion(Recording other, const std::string& name, Recording& recording) {
    addSignal(recording, {Stream::Acceleration}, std::move(other.acceleration), name);
    for (auto& [place, sensor] : other.legs) {
        addSignal(recording, {Stream::Acceleration, place}, std::move(sensor.acceleration), name);
        for (PressureChannel& channel : sensor.pressure) {
            addSignal(recording, {Stream::Pressure, place, {}, channel.name}, std::move(channel.signal), name);
        }
    }
    for (const std::string& note : other.notes) {
        recording.notes.push_back(fmt::format("in {}, {}", name, note));
    }
}

} // namespace

void addPartOfExport(StampedRecording& main, StampedRecording part, const std::string& name) {
    align(part, main);
    takeMotion(std::move(part.recording), name, main.recording);
}

void addCompanion(StampedRecording& main, std::vector<std::string> candidates, const ReadOptions& options,
                  const std::function<StampedRecording(const std::string&)>& read) {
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
            StampedRecording other = read(candidate);
            other.recording.ecg.clear();
            if (tracksOf(other.recording).empty()) {
                throw Error("it holds no accelerometer");
            }
            align(other, main);
            checkOverlap(other.recording, recording.ecg);
            takeMotion(std::move(other.recording), name, recording);
            return;
        } catch (const Error& error) {
            failure = failure.empty() ? fmt::format("the accelerometer in {} cannot be used: {}", name, error.what())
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
    for (const Track& track : tracksOf(recording)) {
        first = std::min(first, track.signal->front().start);
        for (const SampleBlock& segment : *track.signal) {
            checkRate(segment.rate);
        }
    }
    if (first != Seconds::max()) {
        recording.shiftBy(-first);
    }
    checkDuration(recording.duration());
    return recording;
}

} // namespace ecgait
