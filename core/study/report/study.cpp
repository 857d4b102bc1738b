#include "core/study/report/study.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ecgait {
namespace {

/// Fills in what `person` lacks. Returns whether the two contradict each other.
bool complete(Subject& person, const Subject& more) {
    bool differs = false;
    const auto take = [&]<typename Value>(Value Subject::*field) {
        differs = differs || (person.*field != Value() && more.*field != Value() && person.*field != more.*field);
        person.*field = person.*field != Value() ? person.*field : more.*field;
    };
    take(&Subject::ageYears);
    take(&Subject::sex);
    take(&Subject::massKg);
    take(&Subject::heightCm);
    take(&Subject::chestCm);
    person.notes = person.notes.empty() ? more.notes : person.notes;
    return differs;
}

void addPeople(Study& study, const StudyPlan& plan, std::span<const CountedFile> files) {
    for (const StudyRow& row : study.rows) {
        const auto listed = std::ranges::find(plan.subjects, row.subject, &Subject::code);
        study.people.emplace(row.subject, listed != plan.subjects.end() ? *listed : Subject{row.subject});
    }
    for (const CountedFile& file : files) {
        if (!file.rows.empty() && complete(study.people.at(file.rows.front().subject), file.annotations.subject)) {
            study.problems.push_back(
                fmt::format("{}: its details of the subject {} differ from those given earlier, which the "
                            "table of subjects keeps",
                            file.name, file.rows.front().subject));
        }
    }
    std::vector<std::string> absent;
    for (const Subject& subject : plan.subjects) {
        if (!study.people.contains(subject.code)) {
            absent.push_back('"' + subject.code + '"');
        }
    }
    if (!absent.empty()) {
        study.problems.push_back(fmt::format("no recording is of these listed subjects: {}", fmt::join(absent, ", ")));
    }
}

/// A folder easily holds a session and its export, and that person would then count twice.
void remarkOnCopies(Study& study, std::span<const CountedFile> files) {
    std::map<std::tuple<long, std::size_t, std::size_t>, std::string> seen;
    for (const CountedFile& file : files) {
        const TrialCounts* first =
            file.rows.empty() || file.rows.front().isSimulated ? nullptr : &*file.rows.front().result.counts;
        if (first != nullptr && first->beats) {
            const auto [earlier, isNew] = seen.emplace(
                std::tuple(std::lround(file.duration.count()), *first->beats, first->ecg[defaultMethod].value_or(0)),
                file.name);
            if (!isNew) {
                study.problems.push_back(fmt::format("{}: it seems to be the same recording as {}; both are counted",
                                                     file.name, earlier->second));
            }
        }
    }
}

} // namespace

bool StudyRow::isScored() const {
    const Trial& trial = result.trial;
    return !trial.isDiscarded && result.reference() >= 1.0 && !result.isReferenceDoubtful() &&
           (trial.activity.empty() || trial.activity == "walking" || trial.activity == "running");
}

std::vector<std::string> Study::subjects() const {
    std::vector<std::string> names;
    for (const StudyRow& row : rows) {
        if (std::ranges::count(names, row.subject) == 0) {
            names.push_back(row.subject);
        }
    }
    return names;
}

std::vector<std::string> Study::ownColumns() const {
    std::vector<std::string> names;
    const auto add = [&names](const OwnColumns& columns) {
        for (const auto& column : columns) {
            if (std::ranges::count(names, column.first) == 0) {
                names.push_back(column.first);
            }
        }
    };
    std::ranges::for_each(people, [&](const auto& person) { add(person.second.columns); });
    std::ranges::for_each(rows, [&](const StudyRow& row) { add(row.result.trial.columns); });
    return names;
}

std::string Study::valueOf(const StudyRow& row, const std::string& column) const {
    const auto person = people.find(row.subject);
    for (const OwnColumns* columns :
         {&row.result.trial.columns, person != people.end() ? &person->second.columns : nullptr}) {
        if (columns != nullptr && columns->contains(column)) {
            return columns->at(column);
        }
    }
    return {};
}

Study studyOf(const StudyPlan& plan, std::span<const CountedFile> files, const AnalysisSettings& settings) {
    Study study{settings, {}, plan.problems};
    for (const CountedFile& file : files) {
        std::ranges::copy(file.rows, std::back_inserter(study.rows));
        std::ranges::copy(file.problems, std::back_inserter(study.problems));
        const Annotations& work = file.annotations;
        if (!file.rows.empty() &&
            (!work.log.empty() || !work.rulings.empty() || work.beats.size() > 0 || !work.steps.empty())) {
            study.corrections.emplace_back(file.name, work);
        }
    }
    if (study.rows.empty()) {
        study.problems.resize(std::min<std::size_t>(study.problems.size(), 3));
        throw Error(study.problems.empty() ? "there are no recordings"
                                           : fmt::format("{}", fmt::join(study.problems, "; ")));
    }
    addPeople(study, plan, files);
    remarkOnCopies(study, files);
    if (const auto guessed = std::ranges::count_if(files, &CountedFile::isSubjectGuessed); guessed > 1) {
        study.problems.push_back(
            fmt::format("{} recordings name no subject, so each counts as a person of its own", guessed));
    }
    return study;
}

} // namespace ecgait
