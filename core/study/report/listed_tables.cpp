#include "core/study/report/listed_tables.h"

#include "core/files/containers/users_table.h"
#include "core/files/input_file.h"
#include "core/files/open_recording.h"
#include "core/files/text/named_rows.h"
#include "core/files/text/text_input.h"
#include "core/signal/error.h"
#include "core/signal/text.h"
#include "core/signal/words.h"

#include <boost/algorithm/string/case_conv.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ecgait {
namespace {

using Path = std::filesystem::path;
using Names = std::vector<std::string_view>;

Names trialColumns() {
    return {
        "recording", "from_s",           "to_s", "trial", "kind", "steps", "subject", "speed_kmh", "incline_percent",
        "reference", "tightness_percent"};
}

Names subjectColumns() { return {"subject", "age", "age_years", "sex", "mass_kg", "height_cm", "chest_cm", "notes"}; }

Path findRecording(const Path& table, const std::string& name) {
    for (const Path& folder : {table.parent_path(), table.parent_path() / "recordings"}) {
        for (const char* ending : {"", ".ecgait", ".edf", ".bdf", ".hea", ".xdf", ".vhdr", ".mat", ".csv", ".txt",
                                   ".tsv", ".json", ".xlsx"}) {
            for (const std::string& spelt :
                 {name + ending, name + boost::algorithm::to_upper_copy(std::string(ending))}) {
                if (std::error_code ignored; is_regular_file(folder / spelt, ignored)) {
                    return folder / spelt;
                }
            }
        }
    }
    return table.parent_path() / name;
}

OwnColumns ownColumnsOf(const NamedRow& row, const Names& known) {
    OwnColumns own;
    for (const auto& [column, cell] : row.cells) {
        if (!column.empty() && !cell.empty() && std::ranges::count(known, column) == 0) {
            const std::string withPoint = replaced(cell, ",", ".");
            own[printable(row.titles->at(column))] =
                row.pointMayGroup && toNumber(withPoint) ? withPoint : printable(cell);
        }
    }
    return own;
}

/// "step_count" and "speed" start like columns that have a meaning, and the user may count on that.
void remarkOnLookalikes(const std::vector<NamedRow>& rows, const Names& known, std::vector<std::string>& remarks) {
    constexpr std::size_t stem = 4;
    std::vector<std::string> names;
    for (const auto& heading : *rows.front().titles) {
        const std::string& column = heading.first;
        const auto isMeant = [&, &name = column](std::string_view each) {
            return !rows.front().titles->contains(std::string(each)) && name.size() >= 2 &&
                   (each.starts_with(name.substr(0, stem)) || (name == "weight" && each == "mass_kg"));
        };
        if (std::ranges::count(known, column) == 0 && std::ranges::any_of(known, isMeant)) {
            names.push_back('"' + printable(column) + '"');
        }
    }
    if (!names.empty()) {
        remarks.push_back(
            fmt::format("these columns only travel along, and are not used: {}; those that are used are {}",
                        fmt::join(names, ", "), fmt::join(known, ", ")));
    }
}

ListedTrial listedTrialOf(const Path& table, const Names& known, const NamedRow& row) {
    const std::optional<double> steps = row.number("steps", 0, 1e7);
    const std::optional<StepReference> reference =
        std::ranges::count(known, "reference") > 0 ? referenceNamed(lowered(row.text("reference"))) : std::nullopt;
    const auto timeIn = [&](std::string_view column) {
        const std::optional<double> time = row.number(column, 0, limits::longestRecording.count());
        if (!time && steps && !row.text(column).empty()) {
            throw row.fault(
                fmt::format("its steps need a time in {}, or an empty cell for the recording's edge", column));
        }
        return time ? std::optional(Seconds(*time)) : std::nullopt;
    };
    const std::string name = row.text("recording");
    const std::string kind = lowered(row.text("kind"));
    const Path recording = findRecording(table, name);
    const std::string stem = recording.stem().string();
    ListedTrial listed{
        recording,
        printable(row.text("subject")),
        printable(Path(name).remove_filename().string() + stem.substr(0, stem.find('-', stem.find('-') + 1))),
        timeIn("from_s"),
        timeIn("to_s"),
        {.name = row.text("trial"),
         .speedKmh = row.number("speed_kmh", 0, 45),
         .inclinePercent = row.number("incline_percent", -30, 50),
         .tightnessPercent = row.number("tightness_percent", 50, 150),
         .activity = kind == "walk" ? "walking" : (kind == "run" ? "running" : kind),
         .countedSteps = steps,
         .reference = steps && !reference ? StepReference::ByEye : reference,
         .columns = ownColumnsOf(row, known)}};
    if (name.empty() || (listed.to && *listed.to <= listed.from.value_or(Seconds{}))) {
        throw row.fault("a trial needs a recording, and a to_s that is empty or later than its from_s");
    }
    if (listed.trial.name.empty() && listed.hasTimes()) {
        listed.trial.name = kind;
    }
    return listed;
}

/// Times under other names must not pass for none, which means the whole recording.
bool isOtherTime(const std::string& column) {
    const Names edges{"from",      "to",      "start",    "begin",    "onset",  "end", "stop",
                      "until",     "finish",  "offset",   "duration", "length", "t0",  "t1",
                      "starttime", "endtime", "stoptime", "tstart",   "tend"};
    const Names others{"s", "sec", "secs", "seconds", "ms", "min", "t", "time", "at", "trial", "in"};
    std::vector<std::string> words = wordsOf(column);
    std::erase_if(words, [&](const std::string& word) { return std::ranges::count(others, word) > 0; });
    return column != "from_s" && column != "to_s" && words.size() == 1 && std::ranges::count(edges, words.front()) > 0;
}

void remarkOnKinds(const std::vector<ListedTrial>& listed, std::vector<std::string>& remarks) {
    std::set<std::string> kinds;
    for (const ListedTrial& each : listed) {
        const std::string& kind = each.trial.activity;
        if (kind != "walking" && kind != "running" && holdsAny(kind, {"walk", "run", "jog"})) {
            kinds.insert('"' + printable(kind) + '"');
        }
    }
    if (!kinds.empty()) {
        remarks.push_back(
            fmt::format("only the kinds walk and run enter the means, and not {}", fmt::join(kinds, ", ")));
    }
}

std::string sexIn(const NamedRow& row) {
    const std::string sex = lowered(row.text("sex"));
    return sex == "f" ? "female" : (sex == "m" ? "male" : printable(sex));
}

bool namesRecordings(const Path& path) {
    return std::ranges::any_of(
        readNamedRows(readUsersTable(path, "recording"), {"recording"}, {}, OtherColumns::Ignored),
        [&](const NamedRow& row) {
            std::error_code ignored;
            const Path named = findRecording(path, row.text("recording"));
            return is_regular_file(named, ignored) && !equivalent(named, path, ignored);
        });
}

/// A recording may have a column or a title line that names its subject, too.
bool namesSubjects(const Path& path) {
    constexpr std::size_t mostRows = 5000;
    const std::vector<NamedRow> rows =
        readNamedRows(readUsersTable(path, "subject"), {"subject"}, {}, OtherColumns::Ignored);
    std::set<std::string> codes;
    std::ranges::for_each(rows, [&codes](const NamedRow& row) { codes.insert(row.text("subject")); });
    if (rows.size() > mostRows || 2 * codes.size() < rows.size()) {
        return false;
    }
    try {
        return openRecording(path).duration() < Seconds(5.0);
    } catch (const Error&) {
        return true;
    }
}

template <typename Test> bool passes(Test test, const Path& path) try { return test(path); } catch (const Error&) {
    return false;
}

bool isWorkbookOfTrials(const Path& path) {
    return namesColumn(readUsersTable(path, "recording"), "from_s") || namesRecordings(path);
}

} // namespace

TableKind kindOfTable(const Path& path) {
    try {
        if (isSmallArchive(path)) {
            return passes(isWorkbookOfTrials, path) ? TableKind::Trials
                                                    : (namesSubjects(path) ? TableKind::Subjects : TableKind::None);
        }
        InputFile file(path);
        std::string text;
        if (!looksLikeText(file) || !TextInput(file).appendTo(text)) {
            return TableKind::None;
        }
        // A recording's title may say "from sensor 2", so a name with a blank needs the others beside it.
        text.resize(std::min<std::size_t>(text.size(), 4096));
        if (holds(lowered(text), "from_s") || (namesColumn(text, "from_s") && namesColumn(text, "recording")) ||
            (namesColumn(text, "recording") && hasHeading(readSmallText(InputFile(path)), {"recording"}) &&
             namesRecordings(path))) {
            return TableKind::Trials;
        }
        return namesColumn(text, "subject") && namesSubjects(path) ? TableKind::Subjects : TableKind::None;
    } catch (const Error&) {
        return TableKind::None;
    }
}

std::vector<ListedTrial> readTrialTable(const Path& path, std::vector<std::string>& remarks) {
    const std::vector<NamedRow> rows =
        readNamedRows(readUsersTable(path, "recording"), {"recording"}, trialColumns(), OtherColumns::Kept);
    const auto& names = *rows.front().titles;
    for (const auto& [column, title] : names) {
        if (isOtherTime(column) && !(names.contains("from_s") && names.contains("to_s"))) {
            throw Error(
                fmt::format("a trial's times must be in the columns from_s and to_s, not in \"{}\"", printable(title)));
        }
    }
    Names known = trialColumns();
    remarkOnLookalikes(rows, known, remarks);
    const auto namesOther = [](const NamedRow& row) {
        return !row.text("reference").empty() && !referenceNamed(lowered(row.text("reference")));
    };
    if (const auto other = std::ranges::find_if(rows, namesOther); other != rows.end()) {
        std::erase(known, "reference");
        remarks.push_back(
            fmt::format("the column \"reference\" only travels along, and is not used: \"{}\" in line {} is none of {}",
                        printable(other->text("reference")), other->line, fmt::join(referenceNames, ", ")));
    }
    std::vector<ListedTrial> listed;
    std::ranges::transform(rows, std::back_inserter(listed), std::bind_front(listedTrialOf, path, known));
    remarkOnKinds(listed, remarks);
    return listed;
}

std::vector<Subject> readSubjectTable(const Path& path, std::vector<std::string>& remarks) {
    const std::vector<NamedRow> rows =
        readNamedRows(readUsersTable(path, "subject"), {"subject"}, subjectColumns(), OtherColumns::Kept);
    remarkOnLookalikes(rows, subjectColumns(), remarks);
    std::vector<Subject> subjects;
    for (const NamedRow& row : rows) {
        const std::string code = printable(row.text("subject"));
        if (code.empty() || std::ranges::count(subjects, code, &Subject::code) > 0) {
            throw row.fault(code.empty() ? "the subject is missing" : "the subject \"" + code + "\" is there twice");
        }
        subjects.push_back({code, row.number(row.cells.contains("age") ? "age" : "age_years", 1, 130), sexIn(row),
                            row.number("mass_kg", 1, 500), row.number("height_cm", 30, 280),
                            row.number("chest_cm", 30, 250), row.text("notes"), ownColumnsOf(row, subjectColumns())});
    }
    return subjects;
}

bool isPersonalColumn(std::string_view name) {
    constexpr auto words = std::to_array<std::string_view>({"born", "dob", "mail", "age", "alter", "sex", "mass",
                                                            "chest", "bmi", "zip", "tel", "nom", "id", "mrn", "city"});
    std::string spaced; // as in FullName and AgeYears
    for (const char c : name) {
        const bool startsWord = c >= 'A' && c <= 'Z' && !spaced.empty() && spaced.back() >= 'a' && spaced.back() <= 'z';
        spaced += startsWord ? std::string{' ', c} : std::string{c};
    }
    const std::vector<std::string> own = wordsOf(spaced);
    const std::string joined = fmt::format("{}", fmt::join(own, ""));
    for (const std::string thing : {"trial", "condition", "group", "stage", "file", "protocol", "device", "session"}) {
        if (joined == thing + "name" || joined == thing + "id" || (own.size() == 2 && own.back() == "group")) {
            return false;
        }
    }
    return std::ranges::find_first_of(own, words) != own.end() ||
           holdsAny(joined,
                    {"name",    "initials", "birth",  "geburt",      "email",   "phone",  "telefon",    "mobile",
                     "address", "adress",   "street", "postcode",    "postal",  "gender", "geschlecht", "weight",
                     "gewicht", "bodymass", "height", "participant", "patient", "person", "proband"});
}

} // namespace ecgait
