#include "core/study/report/study.h"

#include "core/counting/recording_counts.h"
#include "core/files/input_file.h"
#include "core/files/open_recording.h"
#include "core/files/text/named_rows.h"
#include "core/files/text/text_input.h"
#include "core/signal/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ecgait {
namespace {

using Path = std::filesystem::path;

/// One recording's share of the work.
struct StudyPart {
    Path file;
    std::optional<std::vector<StudyRow>> listed; ///< by a table; otherwise the file has its own trials
    std::vector<StudyRow> rows;
    std::vector<std::string> problems;
};

bool listsTrials(const Path& path) {
    try {
        InputFile file(path);
        std::string text;
        if (!looksLikeText(file.read(0, 4096)) || !TextInput(file).appendTo(text)) {
            return false;
        }
        // A recording's title may say "from sensor 2", so a name with a blank needs the others beside it.
        text.resize(std::min<std::size_t>(text.size(), 4096));
        return holds(lowered(text), "from_s") ||
               (namesColumn(text, "from_s") && namesColumn(text, "to_s") && namesColumn(text, "recording"));
    } catch (const Error&) {
        return false; // opening it as a recording tells why
    }
}

Path findRecording(const Path& table, const std::string& name) {
    for (const Path& folder : {table.parent_path(), table.parent_path() / "recordings"}) {
        for (const char* ending : {"", ".ecgait", ".edf", ".bdf", ".hea", ".csv", ".txt", ".tsv", ".json"}) {
            if (std::error_code ignored; is_regular_file(folder / (name + ending), ignored)) {
                return folder / (name + ending);
            }
        }
    }
    return table.parent_path() / name;
}

StudyRow listedRow(const NamedRow& row) {
    const double longest = limits::longestRecording.count();
    const std::optional<double> from = row.number("from_s", 0, longest);
    const std::optional<double> to = row.number("to_s", 0, longest);
    const std::string name = row.text("recording");
    if (name.empty() || !from || !to || *to <= *from) {
        throw row.fault("a trial needs a recording, and a to_s that is later than its from_s");
    }
    const std::string kind = lowered(row.text("kind"));
    const std::string activity = kind == "walk" ? "walking" : (kind == "run" ? "running" : kind);
    const std::string subject =
        row.text("subject").empty() ? name.substr(0, name.find('-', name.find('-') + 1)) : row.text("subject");
    return {.subject = subject,
            .result = {{{Seconds(*from), Seconds(*to)},
                        kind,
                        row.number("speed_kmh", 0, 45),
                        {},
                        row.number("tightness_percent", 50, 150),
                        activity,
                        row.number("steps", 0, 1e7)},
                       {}}};
}

/// Returns the columns that it has no use for, as one may be a misspelt one.
std::vector<std::string> addListed(const Path& table, std::vector<StudyPart>& parts) {
    const std::vector<std::string_view> needed{"recording", "from_s", "to_s"};
    const std::vector<std::string_view> optional{"kind", "steps", "subject", "speed_kmh", "tightness_percent"};
    std::map<std::string, std::size_t> places;
    std::vector<StudyPart> found;
    std::set<std::string> unused;
    for (const NamedRow& row : readNamedRows(readSmallText(table), needed, optional, OtherColumns::Ignored)) {
        for (const auto& [column, cell] : row.cells) {
            if (!cell.empty() && std::ranges::count(needed, column) + std::ranges::count(optional, column) == 0) {
                unused.insert('"' + column + '"');
            }
        }
        const auto [place, isNew] = places.emplace(row.text("recording"), found.size());
        if (isNew) {
            found.push_back({findRecording(table, place->first), std::vector<StudyRow>()});
        }
        found[place->second].listed->push_back(listedRow(row));
    }
    std::ranges::move(found, std::back_inserter(parts));
    return {unused.begin(), unused.end()};
}

void countPart(StudyPart& part, const ReadOptions& options, const AnalysisSettings& settings, WorkerPool& pool,
               const std::function<void(double)>& advance, const std::stop_token& stop) {
    const Recording recording = openRecording(part.file, options);
    const std::string name = printable(part.file.filename().string());
    for (const std::string& note : recording.notes) {
        part.problems.push_back(fmt::format("{}: {}", name, note));
    }
    std::vector<StudyRow> rows = part.listed.value_or(std::vector<StudyRow>());
    for (const Trial& trial : part.listed ? std::vector<Trial>() : recording.trials) {
        rows.push_back({.subject = recording.subject.code.empty() ? printable(part.file.stem().string())
                                                                  : printable(recording.subject.code),
                        .result = {trial, {}}});
    }
    if (rows.empty() || recording.ecg.empty()) {
        throw Error(name + (rows.empty() ? ": it has no trials; list some in a table of trials" : ": it has no ECG"));
    }
    if (!recording.settings.empty() && withValues({}, recording.settings) != settings) {
        part.problems.push_back(name + ": it was recorded with other settings, and is counted here with the report's");
    }
    std::erase_if(rows, [&](StudyRow& row) {
        std::vector trials{row.result.trial};
        std::vector<std::string> notes;
        cutToRecording(trials, recording.duration(), notes);
        for (const std::string& note : notes) {
            part.problems.push_back(fmt::format("{}: {}", name, note));
        }
        row.result.trial = trials.empty() ? Trial() : trials.front();
        return trials.empty();
    });
    advance(rows.empty() ? 1.0 : 0.0);
    const RecordingCounts whole = rows.empty() ? RecordingCounts() : countRecording(recording, stop);
    pool.forEach(rows.size(), [&](std::size_t i) {
        StudyRow& row = rows[i];
        row.file = name;
        row.isSimulated = recording.isSimulated;
        row.result.counts = countTrial(recording, whole, row.result.trial.span, settings, pool, stop);
        if (part.listed && row.result.trial.countedSteps) {
            row.result.counts->accelerometer.reset(); // the table's count is the reference
        }
        advance(1.0 / static_cast<double>(rows.size()));
    });
    part.rows = std::move(rows);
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

std::vector<Path> filesOfStudy(std::vector<Path> files) {
    std::set<Path> listed;
    for (const Path& file : files) {
        try {
            for (const NamedRow& row :
                 listsTrials(file) ? readNamedRows(readSmallText(file), {"recording"}, {}, OtherColumns::Ignored)
                                   : std::vector<NamedRow>()) {
                listed.insert(findRecording(file, row.text("recording")));
            }
        } catch (const Error&) {
            continue; // counting the study tells why
        }
    }
    files.insert(files.end(), listed.begin(), listed.end());
    return files;
}

Study countStudy(const std::vector<Path>& files, const ReadOptions& options, const AnalysisSettings& settings,
                 WorkerPool& pool, const Progress& progress, const std::stop_token& stop) {
    Study study{settings, {}, {}};
    std::vector<StudyPart> parts;
    for (auto file = files.begin(); file != files.end(); ++file) {
        const std::string name = printable(file->filename().string());
        try {
            if (std::error_code ignored; std::any_of(
                    files.begin(), file, [&](const Path& earlier) { return equivalent(earlier, *file, ignored); })) {
                throw Error("it was named twice, and counts once");
            }
            if (!listsTrials(*file)) {
                parts.push_back({*file});
            } else if (const std::vector<std::string> unused = addListed(*file, parts); !unused.empty()) {
                study.problems.push_back(
                    fmt::format("{}: these columns are not used: {}", name, fmt::join(unused, ", ")));
            }
        } catch (const Error& error) {
            study.problems.push_back(fmt::format("{}: {}", name, error.what()));
        }
    }
    std::mutex mutex;
    double done = 0.0;
    const auto advance = [&](double share) {
        if (const std::scoped_lock lock(mutex); progress) {
            progress((done += share) / static_cast<double>(parts.size()));
        }
    };
    pool.forEach(parts.size(), [&](std::size_t i) {
        try {
            countPart(parts[i], options, settings, pool, advance, stop);
        } catch (const Error& error) {
            // A report is passed on, so it names files without their folders.
            const std::string file = error.namesFile() ? printable(parts[i].file.filename().string()) + ": " : "";
            parts[i].problems.insert(parts[i].problems.begin(), file + std::string(error.withoutFile()));
            advance(1.0);
        }
    });
    for (StudyPart& part : parts) {
        std::ranges::move(part.rows, std::back_inserter(study.rows));
        std::ranges::move(part.problems, std::back_inserter(study.problems));
    }
    if (study.rows.empty()) {
        study.problems.resize(std::min<std::size_t>(study.problems.size(), 3));
        throw Error(study.problems.empty() ? "there are no trials"
                                           : fmt::format("{}", fmt::join(study.problems, "; ")));
    }
    return study;
}

} // namespace ecgait
