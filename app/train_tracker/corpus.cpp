#include "app/train_tracker/corpus.h"

#include "core/counting/reference_counter.h"
#include "core/counting/tracker/frame_spectra.h"
#include "core/counting/tracker/heart_window.h"
#include "core/files/open_recording.h"
#include "core/signal/error.h"
#include "core/signal/filters/resampler.h"
#include "core/signal/statistics.h"
#include "core/signal/text.h"

#include <algorithm>
#include <fstream>
#include <iterator>
#include <map>
#include <set>

namespace ecgait::training {
namespace {

constexpr std::size_t holterSeconds = 480;

std::map<std::string, std::vector<Trial>> readTrials(const std::filesystem::path& path) {
    std::ifstream file(path);
    std::string line;
    if (!std::getline(file, line) || !line.starts_with("recording,from_s,to_s,kind,steps")) {
        throw Error(path.string() + ": expected the columns recording,from_s,to_s,kind,steps");
    }
    std::map<std::string, std::vector<Trial>> trials;
    while (std::getline(file, line)) {
        std::string_view rest = trimmed(line);
        const auto field = [&rest] { return std::string(cutAt(rest, ",")); };
        std::vector<Trial>& list = trials[field()];
        list.push_back(
            {{Seconds(toNumber(field()).value()), Seconds(toNumber(field()).value())}, field(), toNumber(field())});
    }
    return trials;
}

/// Between the trials of a recording whose accelerometer is on the trunk.
Label labelByAccelerometer(Seconds time, const Signal& acceleration, const std::vector<double>& steps) {
    const Signal around = conditioned(acceleration, {time - Seconds(2.0), time + Seconds(2.0)}, acceleration[0].rate);
    if (around.size() == 1 && standardDeviation(around[0].values) < 0.015 * mean(around[0].values)) {
        return Label::rest();
    }
    const Label label = labelAt(time.count(), steps);
    return label.isGait() && label.slowest > 80.0 && label.fastest < 1.1 * label.slowest ? label : Label();
}

void addLabels(Example& example, const std::filesystem::path& stepTimes, const Recording& recording) {
    std::ifstream file(stepTimes);
    const std::vector<double> steps(std::istream_iterator<double>(file), {});
    const StepCount reference = countReference(recording.acceleration, {Seconds{}, recording.duration()});
    std::vector<double> referenceSteps(reference.times.size());
    std::ranges::transform(reference.times, referenceSteps.begin(), [](Seconds time) { return time.count(); });
    // Stillness is only known from a sensor on the trunk.
    const bool isOnTrunk =
        !recording.acceleration.empty() && std::ranges::count(example.trials, "still", &Trial::kind) > 0;
    for (std::size_t second = 0; second < example.clip.ecg.size() / perSecond; ++second) {
        const Seconds time(static_cast<double>(second) + 0.5);
        const auto trial =
            std::ranges::find_if(example.trials, [&](const Trial& each) { return each.span.contains(time); });
        Label label;
        if (!steps.empty()) {
            // The shirt's own counter misses slow walks that its accelerometer shows.
            label = labelAt(time.count(), steps);
            if (label.isRest() && !reference.within({time - Seconds(1.0), time + Seconds(1.0)}).times.empty()) {
                label = {};
            }
        } else if (trial != example.trials.end()) {
            label = labelOf(*trial);
        } else if (isOnTrunk) {
            label = labelByAccelerometer(time, recording.acceleration, referenceSteps);
        }
        example.clip.labels.push_back(label);
    }
}

Separation separate(const Samples& ecg) {
    GaitSignals signals;
    Separation parts;
    float level = 0.0F;
    const auto collect = [&](const std::vector<double>& beats) {
        parts.beats.insert(parts.beats.end(), beats.begin(), beats.end());
        for (const float slope : signals.residual().between(std::ssize(parts.artefact), signals.residual().last())) {
            parts.artefact.push_back(level = 0.99F * level + slope);
        }
    };
    for (std::size_t second = 0; second < ecg.size() / perSecond; ++second) {
        collect(signals.push(std::span(ecg).subspan(second * perSecond, perSecond)));
    }
    collect(signals.finish());
    for (std::int64_t frame = 0; frame < std::ssize(ecg) / FrameAnalyser::length; ++frame) {
        const std::int64_t centre = FrameAnalyser::centreOf(frame);
        const HeartWindow heart(signals, centre - FrameAnalyser::reach, centre + FrameAnalyser::reach);
        parts.qrsHeights.push_back(heart.height);
        parts.similarities.push_back(heart.similarity);
    }
    return parts;
}

void load(Example& example, const std::filesystem::path& path) {
    const Recording recording = openRecording(path);
    if (recording.ecg.empty()) {
        return;
    }
    Resampler resampler(recording.ecg.front().rate, beatRate);
    resampler.push(recording.ecg.front().values, example.clip.ecg);
    resampler.finish(example.clip.ecg);
    if (example.trials.empty()) {
        example.clip.ecg = secondsOf(example.clip.ecg, perSecond, 0, holterSeconds);
        example.trials = {{{Seconds{}, Seconds(example.clip.ecg.size() / perSecond)}, "holter", 0.0}};
    }
    addLabels(example, path.parent_path().parent_path() / "steps" / (example.name + ".txt"), recording);
    example.parts = separate(example.clip.ecg);
}

/// The devices with the most gait are dealt first, so that each fold gets its share of it.
void dealOut(std::vector<Example>& examples) {
    std::map<std::string, std::ptrdiff_t> gaitByDevice;
    std::set<std::string> people;
    for (const Example& example : examples) {
        gaitByDevice[example.device] += std::ranges::count_if(example.clip.labels, &Label::isGait);
        people.insert(example.person);
    }
    std::vector<std::pair<std::string, std::ptrdiff_t>> devices(gaitByDevice.begin(), gaitByDevice.end());
    std::ranges::stable_sort(devices, std::greater(), &decltype(devices)::value_type::second);
    for (Example& example : examples) {
        const auto device = std::ranges::find(devices, example.device, &decltype(devices)::value_type::first);
        example.personFold =
            static_cast<std::size_t>(std::distance(people.begin(), people.find(example.person))) % personFolds;
        example.deviceFold = personFolds + static_cast<std::size_t>(device - devices.begin()) % deviceFolds;
    }
}

} // namespace

Label labelOf(const Trial& trial) {
    if (trial.kind != "walk" && trial.kind != "run") {
        return trial.steps == 0.0 ? Label::rest() : Label();
    }
    if (trial.steps) {
        return Label::gait(60.0 * *trial.steps / trial.span.length().count(), 0.04);
    }
    // Without a count, only what is plausible.
    return trial.kind == "walk" ? Label{false, 85.0, 130.0} : Label{false, 135.0, 195.0};
}

Label labelAt(double time, const std::vector<double>& steps) {
    const auto near = [&](double reach) {
        return std::span(std::ranges::lower_bound(steps, time - reach), std::ranges::lower_bound(steps, time + reach));
    };
    if (near(1.5).empty() || near(4.0).size() < 3) {
        return Label::rest();
    }
    const std::span<const double> around = near(2.5);
    if (around.size() < 5 || around.front() > time - 0.5 || around.back() < time + 0.5) {
        return {};
    }
    const double interval = (around.back() - around.front()) / static_cast<double>(around.size() - 1);
    const bool steady = std::ranges::adjacent_find(around, [&](double first, double second) {
                            return std::abs((second - first) / interval - 1.0) > 0.3;
                        }) == around.end();
    return steady ? Label::gait(60.0 / interval, 0.03) : Label{false, 45.0 / interval, 80.0 / interval};
}

std::vector<Example> readCorpora(std::span<const std::filesystem::path> folders, WorkerPool& pool) {
    std::vector<Example> examples;
    std::vector<std::filesystem::path> paths;
    for (const std::filesystem::path& folder : folders) {
        auto trials = readTrials(folder / "trials.csv");
        for (const auto& path :
             std::set<std::filesystem::path>(std::filesystem::directory_iterator(folder / "recordings"), {})) {
            const std::string name = path.stem().string();
            const bool isHolter = path.extension() == ".hea";
            if (isHolter || (path.extension() == ".edf" && trials.contains(name))) {
                const std::string device = isHolter ? "holter" : name.substr(0, name.find('-'));
                examples.push_back({.corpus = std::filesystem::canonical(folder).filename().string(),
                                    .name = name,
                                    .device = device,
                                    .person = isHolter ? name : name.substr(0, name.find('-', device.size() + 1)),
                                    .trials = isHolter ? std::vector<Trial>() : trials[name]});
                paths.push_back(path);
            }
        }
    }
    pool.forEach(examples.size(), [&](std::size_t i) { load(examples[i], paths[i]); });
    std::erase_if(examples, [](const Example& example) { return example.clip.ecg.empty(); });
    dealOut(examples);
    return examples;
}

} // namespace ecgait::training
