#include "core/files/annotations/edit_log.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ecgait {
namespace {

using Wordings = std::vector<std::string>;

std::string spanText(TimeSpan span) { return fmt::format("{:.2f} to {:.2f} s", span.start.count(), span.end.count()); }

void addFigure(std::string& text, std::string_view name, std::optional<double> value) {
    text += value ? fmt::format(", {} {:g}", name, *value) : "";
}

/// Apart from the trials, as a report has to keep back those that are personal.
std::map<std::string, Wordings> wordingsOfColumns(const Annotations& annotations) {
    std::map<std::string, Wordings> columns;
    for (const auto& [name, value] : annotations.subject.columns) {
        columns[name].push_back(value);
    }
    for (const Trial& trial : annotations.trials) {
        for (const auto& [name, value] : trial.columns) {
            columns[name].push_back(fmt::format("{}, in {}", value, trial.name));
        }
    }
    return columns;
}

std::string wordingOfTrial(const Trial& trial) {
    std::string text =
        fmt::format("{}, {}{}{}", trial.name, spanText(trial.span), trial.activity.empty() ? "" : ", ", trial.activity);
    addFigure(text, "km/h", trial.speedKmh);
    addFigure(text, "incline", trial.inclinePercent);
    addFigure(text, "tightness", trial.tightnessPercent);
    addFigure(text, "steps by eye", trial.countedSteps);
    text += trial.reference ? fmt::format(", reference {}", nameOf(*trial.reference)) : "";
    return text + (trial.isDiscarded ? ", discarded" : "") +
           (trial.discardReason.empty() ? "" : " (" + trial.discardReason + ')');
}

/// The code and the notes are not repeated, so that a name which is taken out of them is gone.
std::string wordingOfSubject(const Subject& subject) {
    std::string text = subject.sex.empty() ? "" : ", " + subject.sex;
    addFigure(text, "age", subject.ageYears);
    addFigure(text, "kg", subject.massKg);
    addFigure(text, "height", subject.heightCm);
    addFigure(text, "chest", subject.chestCm);
    return text.empty() ? text : text.substr(2);
}

std::string wordingOfReference(const Annotations& annotations) {
    return std::string(annotations.reference ? nameOf(*annotations.reference) : "the usual one") +
           (annotations.fileSteps.empty()
                ? ""
                : fmt::format(", {} steps in {}", annotations.fileSteps.size(), annotations.stepFile));
}

template <typename Items, typename Word> Wordings wordingsOf(const Items& items, Word word) {
    Wordings wordings;
    std::ranges::transform(items, std::back_inserter(wordings), word);
    return wordings;
}

/// The events that are there only with these edits, or only without the others.
Wordings gainedBy(const EventEdits& edits, const EventEdits& others) {
    std::vector<Seconds> times;
    std::ranges::set_difference(edits.added, others.added, std::back_inserter(times));
    std::ranges::set_difference(others.removed, edits.removed, std::back_inserter(times));
    return wordingsOf(times, [](Seconds time) { return fmt::format("{:.3f} s", time.count()); });
}

Wordings lackingIn(const Wordings& all, const Wordings& others) {
    std::multiset<std::string_view> left(others.begin(), others.end());
    Wordings lacking;
    std::ranges::copy_if(all, std::back_inserter(lacking),
                         [&](const std::string& each) { return left.extract(each).empty(); });
    return lacking;
}

} // namespace

std::string inWords(const Ruling& ruling) {
    return fmt::format("{} {}{}{}", spanText(ruling.span), ruling.kind == Ruling::Kind::LeftOut ? "" : "called ",
                       ruling.name(), ruling.reason.empty() ? "" : " (" + ruling.reason + ')');
}

Annotations logged(const Annotations& before, Annotations after, const std::string& reason,
                   std::chrono::system_clock::time_point now) {
    const std::string time = StartTime{Seconds(now.time_since_epoch()).count()}.iso().substr(0, 19) + 'Z';
    after.log = before.log;
    const auto note = [&](const std::string& what, const Wordings& from, const Wordings& to) {
        Wordings gone = lackingIn(from, to);
        Wordings come = lackingIn(to, from);
        gone.resize(std::max(gone.size(), come.size()));
        come.resize(gone.size());
        for (std::size_t i = 0; i < gone.size(); ++i) {
            after.log.push_back({time, what, gone[i], come[i], reason});
        }
    };
    const auto noteList = [&](const char* what, auto list, auto word) {
        if (before.*list != after.*list) {
            note(what, wordingsOf(before.*list, word), wordingsOf(after.*list, word));
        }
    };
    noteList("trial", &Annotations::trials, wordingOfTrial);
    noteList("marker", &Annotations::markers,
             [](const Marker& marker) { return fmt::format("{} at {:.2f} s", marker.text, marker.time.count()); });
    noteList("stretch", &Annotations::rulings, [](const Ruling& ruling) { return inWords(ruling); });
    note("beat", gainedBy(before.beats, after.beats), gainedBy(after.beats, before.beats));
    for (const StepReference source : {StepReference::Accelerometer, StepReference::Feet, StepReference::File}) {
        note(fmt::format("step ({})", nameOf(source)), gainedBy(before.stepEditsOf(source), after.stepEditsOf(source)),
             gainedBy(after.stepEditsOf(source), before.stepEditsOf(source)));
    }
    note("reference", {wordingOfReference(before)}, {wordingOfReference(after)});
    std::map<std::string, Wordings> earlier = wordingsOfColumns(before);
    for (const auto& [name, later] : wordingsOfColumns(after)) {
        note(std::string(loggedColumn) + name, std::exchange(earlier[name], {}), later);
    }
    for (const auto& [name, gone] : earlier) {
        note(std::string(loggedColumn) + name, gone, {});
    }
    note(std::string(loggedSubject), {wordingOfSubject(before.subject)}, {wordingOfSubject(after.subject)});
    if (before.subject.code != after.subject.code || before.subject.notes != after.subject.notes) {
        after.log.push_back({time, "subject's code or notes", {}, {}, reason});
    }
    return after;
}

} // namespace ecgait
