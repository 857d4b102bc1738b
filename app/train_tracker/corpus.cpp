#include "app/train_tracker/corpus.h"

#include "core/counting/heart/qrs_candidates.h"
#include "core/counting/reference_counter.h"
#include "core/files/open_recording.h"
#include "core/signal/error.h"
#include "core/signal/resampler.h"
#include "core/signal/text.h"

#include <algorithm>
#include <fstream>
#include <iterator>
#include <map>
#include <set>

namespace ecgait::training {
namespace {

std::map<std::string, std::vector<Stretch>> readTrials(const std::filesystem::path& path) {
    std::ifstream file(path);
    std::string line;
    if (!std::getline(file, line) || !line.starts_with("recording,from_s,to_s,kind,steps")) {
        throw Error(path.string() + ": expected the columns recording,from_s,to_s,kind,steps");
    }
    std::map<std::string, std::vector<Stretch>> trials;
    while (std::getline(file, line)) {
        std::string_view rest = trimmed(line);
        const auto field = [&rest] { return std::string(cutAt(rest, ",")); };
        std::vector<Stretch>& list = trials[field()];
        list.push_back(
            {{Seconds(toNumber(field()).value()), Seconds(toNumber(field()).value())}, field(), toNumber(field())});
    }
    return trials;
}

Label labelOf(const Stretch& trial) {
    if (trial.kind != "walk" && trial.kind != "run") {
        return trial.steps == 0.0 ? Label::rest() : Label();
    }
    if (trial.steps) {
        return Label::gait(60.0 * *trial.steps / trial.span.length().count(), 0.04);
    }
    // Without a count, only what is plausible at 4 and at 8 km/h.
    return trial.kind == "walk" ? Label{false, 85.0, 130.0} : Label{false, 135.0, 185.0};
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

void addLabels(Example& example, const std::filesystem::path& stepTimes, const StepCount& reference) {
    std::ifstream file(stepTimes);
    const std::vector<double> steps(std::istream_iterator<double>(file), {});
    for (std::size_t second = 0; second < example.clip.ecg.size() / samplesIn(Seconds(1.0), beatRate); ++second) {
        const Seconds time(static_cast<double>(second) + 0.5);
        const auto trial =
            std::ranges::find_if(example.trials, [&](const Stretch& each) { return each.span.contains(time); });
        if (!steps.empty()) {
            // The shirt's own counter misses slow walks that its accelerometer shows.
            const Label label = labelAt(time.count(), steps);
            const bool disputed =
                label.isRest() && !reference.within({time - Seconds(1.0), time + Seconds(1.0)}).times.empty();
            example.clip.labels.push_back(disputed ? Label() : label);
        } else if (example.trials.empty()) {
            example.clip.labels.push_back(Label::rest());
        } else {
            example.clip.labels.push_back(trial == example.trials.end() ? Label() : labelOf(*trial));
        }
    }
}

} // namespace

Clip Clip::slice(std::size_t firstSecond, std::size_t seconds) const {
    const std::size_t perSecond = samplesIn(Seconds(1.0), beatRate);
    const auto part = std::span(labels).subspan(firstSecond, std::min(seconds, labels.size() - firstSecond));
    const auto samples = std::span(ecg).subspan(firstSecond * perSecond, part.size() * perSecond);
    return {{samples.begin(), samples.end()}, {part.begin(), part.end()}};
}

std::vector<Example> readCorpus(const std::filesystem::path& folder) {
    auto trials = readTrials(folder / "trials.csv");
    std::map<std::string, std::set<std::string>> people;
    std::vector<Example> examples;
    for (const auto& path :
         std::set<std::filesystem::path>(std::filesystem::directory_iterator(folder / "recordings"), {})) {
        const std::string name = path.stem().string();
        const bool isHolter = path.extension() == ".hea";
        const Recording recording = isHolter || trials.contains(name) ? openRecording(path) : Recording();
        if (recording.ecg.empty()) {
            continue;
        }
        Example& example = examples.emplace_back(Example{.name = name});
        example.source = isHolter ? "holter" : name.substr(0, name.find('-'));
        example.person = isHolter ? name : name.substr(0, name.find('-', example.source.size() + 1));
        people[example.source].insert(example.person);
        example.fold = (people[example.source].size() - 1) % foldCount;
        example.trials = isHolter ? std::vector<Stretch>() : trials[name];
        Resampler resampler(recording.ecg.front().rate, beatRate);
        resampler.push(recording.ecg.front().values, example.clip.ecg);
        resampler.finish(example.clip.ecg);
        addLabels(example, folder / "steps" / (name + ".txt"),
                  countReference(recording.acceleration, {Seconds{}, recording.duration()}));
    }
    return examples;
}

} // namespace ecgait::training
