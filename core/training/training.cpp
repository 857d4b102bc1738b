#include "core/training/training.h"

#include "core/counting/reference_counter.h"
#include "core/files/open_recording.h"
#include "core/files/replacing.h"
#include "core/files/text/named_rows.h"
#include "core/signal/error.h"
#include "core/signal/text.h"
#include "core/training/grow_forest.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace ecgait {
namespace {

/// A change of activity blurs the seconds around it, and in a spliced recording it is no real movement at all.
constexpr Seconds labelMargin{2.0};

ActivityModel modelWithout(const std::string* person, std::span<const Lesson> lessons, const FeatureSet& features) {
    std::vector<LabelledWindow> plain;
    std::vector<LabelledWindow> leaning;
    for (const Lesson& lesson : lessons) {
        if (person != nullptr && lesson.person == *person) {
            continue;
        }
        const auto rows = features.usesLean() ? withLean(lesson.windows, lesson.truth) : decltype(withLean({}, {}))();
        for (std::size_t i = 0; i < lesson.windows.size(); ++i) {
            if (lesson.truth[i]) {
                plain.push_back({lesson.windows[i].features, *lesson.truth[i]});
                if (!rows.empty()) {
                    leaning.push_back({rows[i], *lesson.truth[i]});
                }
            }
        }
    }
    // The second forest has the last word, so it must know every activity that the first does.
    const bool knowsAll = std::ranges::all_of(allActivities, [&](Activity activity) {
        return std::ranges::count(leaning, activity, &LabelledWindow::activity) > 0 ||
               std::ranges::count(plain, activity, &LabelledWindow::activity) == 0;
    });
    return {features, growForest(plain), knowsAll ? growForest(leaning) : Forest()};
}

void judge(const ActivityModel& model, const Lesson& lesson, Confusion& confusion) {
    const std::vector<ActivitySpan> said = model.classify(lesson.windows).windows;
    for (std::size_t i = 0; i < said.size(); ++i) {
        if (lesson.truth[i]) {
            ++confusion.windows[*lesson.truth[i]][said[i].activity];
        }
    }
}

Activity labelNamed(std::string_view name) {
    if (const std::optional<Activity> activity = activityNamed(lowered(trimmed(name)))) {
        return *activity;
    }
    throw Error(fmt::format("the label \"{}\" is not lying, sitting, standing, walking or running", printable(name)));
}

std::filesystem::path sourceOfLabels(const TrainingRequest& request, const std::filesystem::path& recording) {
    return request.labelFolder ? *request.labelFolder / recording.stem() += ".csv" : recording;
}

std::vector<ActivitySpan> labelsIn(const std::filesystem::path& path) {
    const std::string text = readSmallText(path);
    // The second pair of names is that of ecgait's own export of activities.
    const auto [start, end] = namesColumn(text, "start_s") && namesColumn(text, "end_s") ? std::pair("start_s", "end_s")
                                                                                         : std::pair("from_s", "to_s");
    std::vector<ActivitySpan> labels;
    for (const NamedRow& row : readNamedRows(text, {start, end, "label"}, {}, OtherColumns::Ignored)) {
        const std::optional<double> from = row.number(start, 0.0, limits::longestRecording.count());
        const std::optional<double> to = row.number(end, 0.0, limits::longestRecording.count());
        if (!from || !to || *to <= *from || (!labels.empty() && Seconds(*from) < labels.back().span.end)) {
            throw Error(fmt::format("line {} needs a start and a later end, after those of the line before", row.line));
        }
        labels.push_back({{Seconds(*from), Seconds(*to)}, labelNamed(row.text("label"))});
    }
    return labels;
}

std::vector<ActivitySpan> labelsOf(const Recording& recording) {
    std::vector<ActivitySpan> labels;
    for (const Trial& trial : recording.trials) {
        if (!trial.activity.empty() && !trial.isDiscarded) {
            labels.push_back({trial.span, labelNamed(trial.activity)});
        }
    }
    if (labels.empty()) {
        throw Error("no trial names an activity; record with the protocol \"activity\"");
    }
    return labels;
}

} // namespace

Lesson lessonOf(const Recording& recording, std::span<const ActivitySpan> labels, std::string person,
                const FeatureSet& features, const std::stop_token& stop) {
    if (recording.acceleration.empty()) {
        throw Error("there is no accelerometer to learn from");
    }
    const StepCount steps = countReference(recording.acceleration, {Seconds{}, recording.duration()});
    Lesson lesson{std::move(person), featureWindows(recording.acceleration, steps.times, features, stop), {}};
    for (const FeatureWindow& window : lesson.windows) {
        const auto label = std::ranges::find_if(labels, [&window](const ActivitySpan& each) {
            return each.span.start + labelMargin <= window.span.start && window.span.end + labelMargin <= each.span.end;
        });
        lesson.truth.push_back(label == labels.end() ? std::nullopt : std::optional(label->activity));
    }
    if (std::ranges::none_of(lesson.truth, &std::optional<Activity>::has_value)) {
        throw Error("no labelled stretch holds a whole 10 s window of acceleration");
    }
    return lesson;
}

std::optional<double> Confusion::recallPercent(Activity activity) const {
    double all = 0.0;
    for (const std::size_t count : windows[activity].values) {
        all += static_cast<double>(count);
    }
    return all > 0.0 ? std::optional(100.0 * static_cast<double>(windows[activity][activity]) / all) : std::nullopt;
}

Training train(std::span<const Lesson> lessons, const FeatureSet& features, const std::stop_token& stop) {
    std::set<std::string> people;
    std::set<std::optional<Activity>> seen;
    for (const Lesson& lesson : lessons) {
        people.insert(lesson.person);
        seen.insert(lesson.truth.begin(), lesson.truth.end());
    }
    seen.erase(std::nullopt);
    if (seen.size() < 2) {
        throw Error("at least two different activities are needed to train on");
    }
    Training training{modelWithout(nullptr, lessons, features), {}, people.size(), {}};
    for (const Activity activity : allActivities) {
        if (!seen.contains(activity)) {
            training.warnings.push_back(fmt::format("nobody is {}, so the model never says so", nameOf(activity)));
        }
    }
    if (features.usesLean() && training.model.leaning.empty()) {
        training.warnings.emplace_back(
            "the lean is not used, as that needs a walk in the same session as each posture");
    }
    if (people.size() < 2) {
        training.warnings.emplace_back("there is only one person, so the model cannot be cross-validated");
        return training;
    }
    training.confusion.emplace();
    for (const std::string& person : people) {
        throwIfStopped(stop);
        const ActivityModel model = modelWithout(&person, lessons, features);
        for (const Lesson& lesson : lessons) {
            if (lesson.person == person) {
                judge(model, lesson, *training.confusion);
            }
        }
    }
    return training;
}

std::vector<std::filesystem::path> TrainingRequest::inputs() const {
    std::vector<std::filesystem::path> all = inputsOf(files, read);
    for (const std::filesystem::path& file : labelFolder ? files : std::vector<std::filesystem::path>()) {
        all.push_back(sourceOfLabels(*this, file));
    }
    return all;
}

Training trainOnFiles(const TrainingRequest& request, const std::stop_token& stop) {
    std::vector<Lesson> lessons;
    std::size_t nameless = 0;
    for (const std::filesystem::path& path : request.files) {
        const Recording recording = openRecording(path, request.read);
        const std::filesystem::path source = sourceOfLabels(request, path);
        const std::vector<ActivitySpan> labels =
            withFileName(source.string(), [&] { return request.labelFolder ? labelsIn(source) : labelsOf(recording); });
        const bool hasCode = !recording.subject.code.empty();
        nameless += hasCode ? 0 : 1;
        const std::string person = hasCode ? recording.subject.code : std::filesystem::weakly_canonical(path).string();
        lessons.push_back(
            withFileName(path.string(), [&] { return lessonOf(recording, labels, person, request.features, stop); }));
    }
    Training training = train(lessons, request.features, stop);
    if (nameless > 0 && lessons.size() > 1) {
        training.warnings.push_back(fmt::format("each file without a subject code ({} of {}) counts as another person",
                                                nameless, lessons.size()));
    }
    return training;
}

} // namespace ecgait
