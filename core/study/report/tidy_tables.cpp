#include "core/study/report/tidy_tables.h"

#include "core/files/csv_cells.h"
#include "core/files/output_file.h"
#include "core/files/replacing.h"
#include "core/signal/text.h"
#include "core/study/figures.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ecgait {
namespace {

using Path = std::filesystem::path;

template <typename Row> struct Column {
    std::string name;
    std::string unit;
    std::string meaning;
    std::function<std::string(const Row&)> cell; ///< as CSV
};

template <typename Row> using Columns = std::vector<Column<Row>>;
using OfTrial = const StudyRow&;

struct Person {
    const Subject& subject;
    Rows rows;
};

constexpr std::array tableNames{"subjects.csv", "trials.csv", "steps.csv", "beats.csv", "columns.csv"};
constexpr const char* subjectMeaning = "The subject's code";
constexpr const char* ownMeaning = "Your own column";

Columns<StudyRow> keyColumns() {
    return {{"subject", "", subjectMeaning, [](OfTrial row) { return csvText(row.subject); }},
            {"file", "", "The recording, with as many folders as tell it from the others",
             [](OfTrial row) { return csvText(row.file); }},
            {"trial", "", "The trial's name, which is unique within its file",
             [](OfTrial row) { return csvText(row.key); }}};
}

Columns<StudyRow> trialColumns(const Report& report) {
    const auto stated = [](std::optional<double> Trial::*field) {
        return [field](OfTrial row) { return csvNumber(row.result.trial.*field); };
    };
    Columns<StudyRow> columns{
        {"start_s", "s", "From the recording's start",
         [](OfTrial row) { return fmt::format("{:.3f}", row.result.trial.span.start.count()); }},
        {"end_s", "s", "From the recording's start",
         [](OfTrial row) { return fmt::format("{:.3f}", row.result.trial.span.end.count()); }},
        {"quality", "", "good, flagged (see flags), doubtful (do not rely on the tracker's count) or discarded",
         [](OfTrial row) { return std::string(nameOf(row.result.quality())); }},
        {"flags", "", "What calls for caution",
         [](OfTrial row) { return csvText(row.result.flagsInWords(defaultMethod)); }},
        {"activity", "", "As stated for the trial", [](OfTrial row) { return csvText(row.result.trial.activity); }},
        {"incline_percent", "%", "As stated for the trial", stated(&Trial::inclinePercent)},
        {"tightness_percent", "%", "The belt's length, as a share of the chest's circumference",
         stated(&Trial::tightnessPercent)},
        {"reference_source", "", "accelerometer, feet, eye, file or none",
         [](OfTrial row) { return std::string(nameOf(row.result.referenceSource())); }}};
    for (const Figure& figure : allFigures()) {
        columns.push_back(
            {figure.key, figure.unit, figure.meaning, [&figure](OfTrial row) { return figure.textOf(row.result); }});
    }
    const auto always = [](const std::string& text) { return [cell = csvText(text)](OfTrial) { return cell; }; };
    columns.insert(columns.end(),
                   {{"imf", "", "The IMFs that the published selection chose",
                     [](OfTrial row) { return csvText(row.result.counts->imfsChosen()); }},
                    {"in_means", "", "1 if the trial enters the report's accuracy",
                     [](OfTrial row) { return row.isScored() ? "1" : "0"; }},
                    {"simulated", "", "1 if it comes from the simulated belt",
                     [](OfTrial row) { return row.isSimulated ? "1" : "0"; }},
                    {"changed_settings", "", "The published method's settings that differ from the published ones",
                     always(changesInWords(report.study.settings))},
                    {"version", "", "Of ecgait", always(report.version)}});
    return columns;
}

Columns<Person> subjectColumns(bool withPersonalDetails) {
    const auto files = [](const Person& person) {
        std::set<std::string> names;
        std::ranges::transform(person.rows, std::inserter(names, names.end()), &StudyRow::file);
        return std::to_string(names.size());
    };
    const auto quality = [](const Person& person) {
        const Rows kept = where(person.rows, [](OfTrial row) { return !row.result.trial.isDiscarded; });
        const auto of = [](const StudyRow* row) { return row->result.quality(); };
        return std::string(nameOf(kept.empty() ? Quality::Discarded : of(std::ranges::max(kept, {}, of))));
    };
    Columns<Person> columns{
        {"subject", "", subjectMeaning, [](const Person& person) { return csvText(person.subject.code); }},
        {"files", "", "The number of recordings", files},
        {"trials", "", "The number of trials, with the discarded ones",
         [](const Person& person) { return std::to_string(person.rows.size()); }},
        {"quality", "", "That of the worst trial that was not discarded", quality}};
    const auto number = [](std::optional<double> Subject::*field) {
        return [field](const Person& person) { return csvNumber(person.subject.*field); };
    };
    const auto text = [](std::string Subject::*field) {
        return [field](const Person& person) { return csvText(person.subject.*field); };
    };
    if (withPersonalDetails) {
        columns.insert(columns.end(), {{"age_years", "years", "Age", number(&Subject::ageYears)},
                                       {"sex", "", "As entered", text(&Subject::sex)},
                                       {"mass_kg", "kg", "Body mass", number(&Subject::massKg)},
                                       {"height_cm", "cm", "Height", number(&Subject::heightCm)},
                                       {"chest_cm", "cm", "The chest's circumference", number(&Subject::chestCm)},
                                       {"notes", "", "As entered", text(&Subject::notes)}});
    }
    return columns;
}

Columns<StudyRow> stepColumns() {
    return {
        {"method", "", "A method or the reference; with -corrected, as you have corrected it, in trials that you have"},
        {"time_s", "s", "From the recording's start; the tracker spreads its steps evenly"},
        {"quality", "", "good, doubtful, at rest (counted while the tracker is sure of rest), left out or corrected"},
        {"beat_phase", "", "Where in a normal R-R interval a step of the reference falls, from 0 to 1"}};
}

Columns<StudyRow> beatColumns() {
    return {{"time_s", "s", "Of the R peak, from the recording's start, as corrected"},
            {"rr_ms", "ms", "Since the beat before; blank after a hole"},
            {"quality", "", "good, doubtful (the artefact drowns the heart) or corrected"},
            {"label", "", "normal, ectopic or artefact"}};
}

/// Writes the tables, and describes their columns as it goes.
class TableWriter {
public:
    TableWriter(const Report& report, bool withPersonalDetails, OutputFile& described)
        : m_report(&report), m_withPersonalDetails(withPersonalDetails), m_described(&described) {
        std::set<std::string> taken{"method", "time_s", "rr_ms"};
        const auto take = [&taken](const auto& columns) {
            std::ranges::for_each(columns, [&](const auto& column) { taken.insert(column.name); });
        };
        take(keyColumns());
        take(trialColumns(report));
        take(subjectColumns(true));
        for (const std::string& column : report.study.ownColumns()) {
            std::string name = column;
            while (!taken.insert(lowered(name)).second) {
                name.insert(0, "own_");
            }
            if (withPersonalDetails || !isPersonalColumn(column)) {
                m_own.push_back({name, "", ownMeaning, [&study = report.study, column](OfTrial row) {
                                     return csvValue(study.valueOf(row, column));
                                 }});
            } else {
                m_keptBack.push_back(column);
            }
        }
        std::ranges::copy(m_own, std::back_inserter(m_start));
        described.write(columnsCsvStart);
    }

    [[nodiscard]] const std::vector<std::string>& keptBack() const { return m_keptBack; }

    /// With the own columns that have one value for each subject.
    void writeSubjects(OutputFile& file) {
        const Study& study = m_report->study;
        std::vector<Person> people;
        for (const std::string& code : study.subjects()) {
            people.push_back(
                {study.people.at(code), where(allRows(study), [&](OfTrial row) { return row.subject == code; })});
        }
        Columns<Person> columns = subjectColumns(m_withPersonalDetails);
        for (const Column<StudyRow>& own : m_own) {
            const auto isConstant = [&own](const Person& person) {
                return where(person.rows, [&](OfTrial row) { return own.cell(row) != own.cell(*person.rows.front()); })
                    .empty();
            };
            if (std::ranges::all_of(people, isConstant)) {
                columns.push_back({own.name, "", ownMeaning,
                                   [&own](const Person& person) { return own.cell(*person.rows.front()); }});
            }
        }
        begin(file, "subjects", columns);
        std::ranges::for_each(people, [&](const Person& person) { file.write(cellsOf(columns, person) + '\n'); });
    }

    void writeTrials(OutputFile& file) {
        const Columns<StudyRow> columns = afterStart(trialColumns(*m_report));
        begin(file, "trials", columns);
        std::ranges::for_each(m_report->study.rows, [&](OfTrial row) { file.write(cellsOf(columns, row) + '\n'); });
    }

    void writeEvents(OutputFile& steps, OutputFile& beats, const std::stop_token& stop) {
        begin(steps, "steps", afterStart(stepColumns()));
        begin(beats, "beats", afterStart(beatColumns()));
        for (const StudyRow& row : m_report->study.rows) {
            throwIfStopped(stop);
            const std::string start = cellsOf(m_start, row);
            for (const auto& [method, events] : row.events->steps) {
                for (const auto& [time, mark] : events) {
                    const std::vector<StepPhase>& phases = row.events->phases;
                    const auto phase = std::ranges::lower_bound(phases, time, {}, &StepPhase::time);
                    const bool hasPhase =
                        method == row.events->phasedMethod && phase != phases.end() && phase->time == time;
                    steps.write(fmt::format("{},{},{:.3f},{},{}\n", start, method, time.count(), nameOf(mark),
                                            hasPhase ? fmt::format("{:.3f}", phase->share) : ""));
                }
            }
            const std::vector<TimeSpan>& intervals = row.events->intervals;
            for (std::size_t i = 0; const auto& [time, mark] : row.events->beats) {
                const auto interval = std::ranges::lower_bound(intervals, time, {}, &TimeSpan::end);
                const bool endsOne = interval != intervals.end() && interval->end == time;
                beats.write(fmt::format("{},{:.4f},{},{},{}\n", start, time.count(),
                                        endsOne ? fmt::format("{:.1f}", 1000.0 * interval->length().count()) : "",
                                        nameOf(mark), nameOf(row.events->labels.at(i++))));
            }
        }
    }

private:
    template <typename Row> static std::string cellsOf(const Columns<Row>& columns, const Row& row) {
        std::vector<std::string> cells(columns.size());
        std::ranges::transform(columns, cells.begin(), [&row](const Column<Row>& column) { return column.cell(row); });
        return fmt::format("{}", fmt::join(cells, ","));
    }

    [[nodiscard]] Columns<StudyRow> afterStart(Columns<StudyRow> columns) const {
        columns.insert(columns.begin(), m_start.begin(), m_start.end());
        return columns;
    }

    template <typename Row> void begin(OutputFile& file, std::string_view table, const Columns<Row>& columns) {
        for (const Column<Row>& column : columns) {
            file.write(csvValue(column.name) + (&column == &columns.back() ? '\n' : ','));
            m_described->write(fmt::format("{},{},{},{}\n", table, csvValue(column.name), csvText(column.unit),
                                           csvText(column.meaning)));
        }
    }

    const Report* m_report;
    bool m_withPersonalDetails;
    OutputFile* m_described;
    Columns<StudyRow> m_own;
    Columns<StudyRow> m_start = keyColumns(); // and then the own ones
    std::vector<std::string> m_keptBack;
};

} // namespace

std::vector<Path> tidyTablesIn(const Path& folder) {
    std::vector<Path> paths(tableNames.size());
    std::ranges::transform(tableNames, paths.begin(), [&folder](const char* name) { return folder / name; });
    return paths;
}

void prepareTidyTables(const Path& folder, const std::vector<Path>& inputs, bool hasConsent) {
    constexpr std::array starts{subjectsCsvStart, trialsCsvStart, trialsCsvStart, trialsCsvStart, columnsCsvStart};
    for (std::size_t i = 0; i < starts.size(); ++i) {
        checkOutput(folder / tableNames.at(i), inputs, startingWith(starts.at(i)), hasConsent);
    }
    std::error_code failure;
    if (create_directories(folder, failure); failure) {
        throw Error(fmt::format("{}: {}", printable(folder.string()), failure.message()));
    }
}

std::vector<std::string> writeTidyTables(const Report& report, const Path& folder, bool withPersonalDetails,
                                         const std::stop_token& stop) {
    const std::vector<Path> paths = tidyTablesIn(folder);
    OutputFile subjects(paths[0]);
    OutputFile trials(paths[1]);
    OutputFile steps(paths[2]);
    OutputFile beats(paths[3]);
    OutputFile columns(paths[4]);
    TableWriter writer(report, withPersonalDetails, columns);
    writer.writeSubjects(subjects);
    writer.writeTrials(trials);
    writer.writeEvents(steps, beats, stop);
    commitTogether({&subjects, &trials, &steps, &beats, &columns});
    return writer.keptBack();
}

} // namespace ecgait
