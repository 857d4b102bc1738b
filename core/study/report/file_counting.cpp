// One recording's share of a study.

#include "core/files/open_recording.h"
#include "core/signal/text.h"
#include "core/sources/belts/device_kinds.h"
#include "core/study/report/study.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

namespace ecgait {
namespace {

using Notes = std::vector<std::string>;

/// What the user has said of the recording's own trial holds where the table's row is silent.
void inherit(Trial& trial, Trial stored) {
    if (stored.span != trial.span) {
        stored.forgetCount();
    }
    std::tie(trial.isDiscarded, trial.discardReason) = std::tie(stored.isDiscarded, stored.discardReason);
    if (!trial.reference && !trial.countedSteps) {
        std::tie(trial.reference, trial.countedSteps) = std::tie(stored.reference, stored.countedSteps);
    }
    trial.columns.merge(stored.columns);
}

std::vector<StudyRow> listedRows(const StudyPlan::File& file, const RecordingAnalysis& analysis, Notes& notes) {
    const Seconds duration = analysis.whole().end;
    std::vector<StudyRow> rows;
    for (const ListedTrial& listed : file.listed) {
        std::vector trials{listed.trial};
        const Seconds from = listed.from.value_or(Seconds{});
        trials.front().span = {from, listed.to.value_or(from < duration ? duration : from + Seconds(1.0))};
        cutToRecording(trials, duration, notes);
        if (listed.hasTimes() && !trials.empty()) {
            Trial& trial = trials.front();
            if (const Trial* stored = trialAround(analysis.annotations().trials, trial.span)) {
                inherit(trial, *stored);
            }
            rows.push_back({.subject = listed.subject, .result = {trial}});
        }
    }
    return rows;
}

void describe(StudyRow& row, const ListedTrial& listed) {
    Trial& trial = row.result.trial;
    const auto take = [&]<typename Value>(Value Trial::*field) {
        trial.*field = listed.trial.*field != Value() ? listed.trial.*field : trial.*field;
    };
    take(&Trial::speedKmh);
    take(&Trial::inclinePercent);
    take(&Trial::tightnessPercent);
    take(&Trial::activity);
    take(&Trial::countedSteps);
    take(&Trial::reference);
    for (const auto& [name, value] : listed.trial.columns) {
        trial.columns[name] = value;
    }
    row.subject = listed.subject.empty() ? row.subject : listed.subject;
}

/// By the rows of a table that have no times.
void describe(std::vector<StudyRow>& rows, const StudyPlan::File& file, std::span<const TrialRule> rules, bool isWhole,
              Notes& notes) {
    for (ListedTrial listed : file.listed) {
        if (listed.hasTimes()) {
            continue;
        }
        const auto shortens = [&listed](const TrialRule& rule) {
            return listed.trial.name.empty() ? rule.kind != TrialRule::Kind::Whole : rule.kind == TrialRule::Kind::Last;
        };
        if (listed.trial.countedSteps && std::ranges::any_of(rules, shortens)) {
            notes.emplace_back("the table's count of steps is not for the trials that were made, and is not used");
            listed.trial.forgetCount();
        }
        const std::string& name = listed.trial.name;
        if (std::exchange(isWhole, false) && !name.empty()) {
            rows.front().result.trial.name = name;
        }
        const auto isMeant = [&](const StudyRow& row) { return name.empty() || row.result.trial.name == name; };
        const auto meant = std::ranges::count_if(rows, isMeant);
        if (meant == 0) {
            notes.push_back(
                fmt::format("it has no trial \"{}\", so that row of the table needs from_s", printable(name)));
        } else if (meant > 1 && listed.trial.countedSteps) {
            throw Error(fmt::format(
                "a row of the table gives one count of steps for {} trials; name one, or give its times", meant));
        }
        for (StudyRow& row : rows) {
            if (isMeant(row)) {
                describe(row, listed);
            }
        }
    }
}

std::vector<StudyRow> rowsOf(const RecordingAnalysis& analysis, const StudyPlan::File& file,
                             std::span<const TrialRule> rules, Notes& notes, const std::stop_token& stop) {
    const bool isListed = std::ranges::any_of(file.listed, &ListedTrial::hasTimes);
    const std::vector<Trial>& stored = analysis.annotations().trials;
    std::vector<StudyRow> rows = listedRows(file, analysis, notes);
    for (std::size_t i = 0; i < stored.size() && !isListed; ++i) {
        rows.push_back({.result = {stored[i]}, .stored = i});
    }
    const bool isWhole = !isListed && rows.empty() && rules.empty();
    if (isWhole) {
        rows.push_back({.result = {wholeTrialOf(analysis.recording())}, .stored = 0});
    } else if (!rules.empty()) {
        Annotations base = analysis.annotations();
        base.trials.clear();
        std::ranges::for_each(rows, [&](const StudyRow& row) { base.trials.push_back(row.result.trial); });
        const std::vector<StudyRow> old = std::exchange(rows, {});
        for (const Trial& trial : madeTrials(analysis.with(std::move(base)), rules, notes, stop)) {
            const auto nearest = std::ranges::min_element(old, {}, [&trial](const StudyRow& row) {
                const TimeSpan span = row.result.trial.span;
                return std::max(span.start, trial.span.start) - std::min(span.end, trial.span.end);
            });
            rows.push_back({.subject = nearest == old.end() ? "" : nearest->subject, .result = {trial}});
        }
    }
    describe(rows, file, rules, isWhole, notes);
    return rows;
}

std::string deviceOf(const Recording& recording) {
    const std::optional<DeviceKind> kind = kindWithKey(beltKindOf(recording), {});
    return fmt::format("{} at {:.0f} Hz", kind ? kind->label : recording.format + " files",
                       recording.ecg.front().rate.count());
}

void giveKeys(std::vector<StudyRow>& rows) {
    std::set<std::string> taken;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const std::string& name = rows[i].result.trial.name;
        const std::string plain = name.empty() ? fmt::format("trial {}", i + 1) : printable(name);
        rows[i].key = plain;
        for (int number = 2; !taken.insert(rows[i].key).second; ++number) {
            rows[i].key = fmt::format("{} ({})", plain, number);
        }
    }
}

/// The table's word, or else the file's own, or else one from its name.
void giveSubjects(CountedFile& counted, const StudyPlan::File& file) {
    const std::string own = printable(counted.annotations.subject.code);
    const std::string byName = file.listed.empty() ? std::filesystem::path(file.name).replace_extension().string()
                                                   : file.listed.front().subjectByName;
    for (StudyRow& row : counted.rows) {
        counted.isSubjectGuessed = row.subject.empty() && own.empty() && file.listed.empty();
        row.subject = !row.subject.empty() ? row.subject : (own.empty() ? byName : own);
        row.result.trial.columns.insert(counted.annotations.subject.columns.begin(),
                                        counted.annotations.subject.columns.end());
    }
}

void count(CountedFile& counted, const StudyPlan& plan, const StudyPlan::File& file, const StudyRequest& request,
           WorkerPool& pool, Notes& notes, const Progress& progress, const std::stop_token& stop) {
    const RecordingAnalysis opened = RecordingAnalysis::open(file.path, request.read, pool, notes);
    const Recording& recording = opened.recording();
    if (recording.ecg.empty()) {
        throw Error("it has no ECG");
    }
    if (!recording.settings.empty() && withValues({}, recording.settings) != request.settings) {
        notes.emplace_back("it was recorded with other settings, and is counted here with the report's");
    }
    const RecordingAnalysis analysis =
        request.reference.appliedTo(opened.with(request.models)).with(request.settings).with(request.motion);
    counted.annotations = opened.annotations();
    counted.duration = recording.duration();
    counted.rows = rowsOf(analysis, file, request.rules, notes, stop);
    giveKeys(counted.rows);
    giveSubjects(counted, file);
    std::atomic<std::size_t> done = 0;
    pool.forEach(counted.rows.size(), [&](std::size_t i) {
        StudyRow& row = counted.rows[i];
        const auto listed = std::ranges::find(plan.subjects, row.subject, &Subject::code);
        RecordingAnalysis ofSubject = analysis;
        if (listed != plan.subjects.end() && listed->massKg) {
            Annotations weighed = analysis.annotations();
            weighed.subject.massKg = listed->massKg;
            ofSubject = analysis.with(std::move(weighed));
        }
        row.file = file.name;
        row.isSimulated = recording.isSimulated;
        row.device = deviceOf(recording);
        row.result = ofSubject.resultOf(row.result.trial, stop);
        row.events = std::make_shared<TrialEvents>(eventsOf(analysis, row.result.trial, stop));
        if (progress) {
            progress(static_cast<double>(++done) / static_cast<double>(counted.rows.size()));
        }
    });
}

} // namespace

CountedFile countFile(const StudyPlan& plan, const StudyPlan::File& file, const StudyRequest& request, WorkerPool& pool,
                      const Progress& progress, const std::stop_token& stop) {
    CountedFile counted{file.path, file.name};
    Notes notes;
    try {
        count(counted, plan, file, request, pool, notes, progress, stop);
    } catch (const Cancelled&) {
        throw;
    } catch (const std::exception& failure) {
        const auto* error = dynamic_cast<const Error*>(&failure);
        counted = {file.path, file.name};
        notes.emplace(notes.begin(), error != nullptr ? error->withoutFile() : failure.what());
    }
    for (const std::string& note : notes) {
        counted.problems.push_back(fmt::format("{}: {}", file.name, note));
    }
    return counted;
}

std::vector<CountedFile> countFiles(const StudyPlan& plan, const StudyRequest& request, WorkerPool& pool,
                                    const Progress& progress, const std::stop_token& stop) {
    if (plan.files.size() > 1 && !request.reference.path.empty() && !holds(request.reference.path, "{}")) {
        throw Error("one file of steps cannot be the reference of several recordings; put {} into its path for each "
                    "recording's name, as in file:plate/{}.txt");
    }
    std::map<std::filesystem::path, std::string> owners;
    for (const StudyPlan::File& file : plan.files) {
        const auto [owner, isNew] = owners.emplace(request.reference.fileFor(file.path), file.name);
        if (!isNew && !request.reference.path.empty()) {
            throw Error(
                fmt::format("{} and {} would have the same file of steps; rename one, or choose each one's file "
                            "in the window",
                            owner->second, file.name));
        }
    }
    std::vector<CountedFile> files(plan.files.size());
    std::mutex mutex;
    std::vector<double> shares(files.size());
    pool.forEach(files.size(), [&](std::size_t i) {
        const auto reach = [&](double share) {
            if (const std::scoped_lock lock(mutex); progress) {
                shares[i] = std::max(shares[i], share);
                progress(std::accumulate(shares.begin(), shares.end(), 0.0) / static_cast<double>(shares.size()));
            }
        };
        files[i] = countFile(plan, plan.files[i], request, pool, reach, stop);
        reach(1.0);
    });
    return files;
}

} // namespace ecgait
