#include "core/study/report/study_plan.h"

#include "core/files/annotations/annotation_store.h"
#include "core/files/input_file.h"
#include "core/files/open_recording.h"
#include "core/signal/text.h"
#include "core/study/outputs/outputs.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ecgait {
namespace {

using Path = std::filesystem::path;

Path identityOf(const Path& path) {
    std::error_code ignored;
    return weakly_canonical(absolute(path, ignored), ignored);
}

std::string nameOf(const Path& path) { return printable(path.filename().string()); }

/// Whatever else a folder holds is tried, and listed if it fails.
bool isSurelyNoRecording(const Path& path) {
    constexpr auto endings = std::to_array<std::string_view>(
        {".md", ".pdf", ".html", ".png", ".jpg", ".jpeg",  ".svg",   ".doc", ".docx", ".odt", ".pptx",
         ".py", ".r",   ".rmd",  ".m",   ".sh",  ".ipynb", ".model", ".bak", ".mp4",  ".mov"});
    const std::string name = lowered(path.filename().string());
    if (std::ranges::count(endings, lowered(path.extension().string())) > 0 || holds(name, annotationEnding) ||
        name.starts_with("readme") || name.starts_with("licen") || name.starts_with("~$")) {
        return true;
    }
    try {
        const std::string start = InputFile(path).read(0, 4096);
        return isAnOutput(start) ||
               std::ranges::any_of(std::array{reportCsvStart, trialsCsvStart, subjectsCsvStart, columnsCsvStart},
                                   [&start](std::string_view own) { return start.starts_with(own); });
    } catch (const Error&) {
        return false;
    }
}

void addFolder(const Path& folder, std::vector<Path>& files, std::set<Path>& seen, std::vector<std::string>& problems) {
    if (!seen.insert(identityOf(folder)).second) {
        return; // links may lead in a circle
    }
    std::error_code failure;
    std::vector<Path> entries;
    for (std::filesystem::directory_iterator entry(folder, failure), end; entry != end; entry.increment(failure)) {
        entries.push_back(entry->path());
    }
    if (failure) {
        problems.push_back(fmt::format("{}: {}", nameOf(identityOf(folder)), failure.message()));
    }
    std::ranges::sort(entries);
    for (const Path& entry : entries) {
        if (nameOf(entry).starts_with('.')) {
            continue;
        }
        if (is_directory(entry, failure)) {
            addFolder(entry, files, seen, problems);
        } else if (is_regular_file(entry, failure) && !isSurelyNoRecording(entry) &&
                   seen.insert(identityOf(entry)).second) {
            files.push_back(entry);
        }
    }
}

std::vector<Path> filesIn(const std::vector<Path>& named, std::vector<std::string>& problems) {
    std::vector<Path> files;
    std::set<Path> seen;
    std::set<Path> alone;
    for (const Path& path : named) {
        if (std::error_code ignored; is_directory(path, ignored)) {
            addFolder(path, files, seen, problems);
        } else if (!alone.insert(identityOf(path)).second) {
            problems.push_back(nameOf(path) + ": it was named twice, and counts once");
        } else if (!holds(nameOf(path), annotationEnding) && seen.insert(identityOf(path)).second) {
            files.push_back(path);
        }
    }
    return files;
}

/// Such as a WFDB header's samples, or the accelerometer's file beside an ECG's.
void dropCompanions(std::vector<StudyPlan::File>& files) {
    std::set<Path> companions;
    const auto leads = [](const StudyPlan::File& file) {
        const std::string name = lowered(nameOf(file.path));
        return !file.listed.empty() || holds(name, "ecg") || name.ends_with(".hea") || name.ends_with(".vhdr");
    };
    for (const bool isLeading : {true, false}) { // as two files may name each other
        for (const StudyPlan::File& file : files) {
            if (leads(file) == isLeading && !companions.contains(identityOf(file.path))) {
                std::ranges::transform(companionsOf(file.path), std::inserter(companions, companions.end()),
                                       identityOf);
                companions.erase(identityOf(file.path));
            }
        }
    }
    std::erase_if(files, [&](const StudyPlan::File& file) {
        return file.listed.empty() && companions.contains(identityOf(file.path));
    });
}

/// A report is passed on, so it names no more of a file's folders than it must.
void giveNames(std::vector<StudyPlan::File>& files) {
    std::vector<Path> rest;
    for (StudyPlan::File& file : files) {
        file.name = nameOf(file.path);
        std::error_code ignored;
        rest.push_back(absolute(file.path, ignored).lexically_normal().parent_path());
    }
    for (bool isShared = true; std::exchange(isShared, false);) {
        std::multiset<std::string> names;
        std::ranges::transform(files, std::inserter(names, names.end()), &StudyPlan::File::name);
        for (std::size_t i = 0; i < files.size(); ++i) {
            if (names.count(files[i].name) > 1 && rest[i].has_relative_path()) {
                files[i].name = nameOf(rest[i]) + '/' + files[i].name;
                rest[i] = rest[i].parent_path();
                isShared = true;
            }
        }
    }
}

void addSubjects(StudyPlan& plan, std::vector<Subject> subjects) {
    for (const Subject& subject : subjects) {
        if (std::ranges::count(plan.subjects, subject.code, &Subject::code) > 0) {
            throw Error(fmt::format("the subject \"{}\" is in another table of subjects too", subject.code));
        }
    }
    std::ranges::move(subjects, std::back_inserter(plan.subjects));
}

} // namespace

std::vector<Path> StudyPlan::inputs() const {
    std::vector<Path> all = tables;
    std::ranges::transform(files, std::back_inserter(all), &File::path);
    return all;
}

StudyPlan planStudy(const std::vector<Path>& named) {
    StudyPlan plan;
    std::map<Path, std::size_t> places;
    const auto fileAt = [&](const Path& path) -> StudyPlan::File& {
        const auto [place, isNew] = places.emplace(identityOf(path), plan.files.size());
        return isNew ? plan.files.emplace_back(StudyPlan::File{path}) : plan.files[place->second];
    };
    for (const Path& path : filesIn(named, plan.problems)) {
        const TableKind kind = kindOfTable(path);
        if (kind == TableKind::None) {
            fileAt(path);
            continue;
        }
        plan.tables.push_back(path);
        std::vector<std::string> remarks;
        try {
            if (kind == TableKind::Subjects) {
                addSubjects(plan, readSubjectTable(path, remarks));
            } else {
                for (const ListedTrial& listed : readTrialTable(path, remarks)) {
                    fileAt(listed.recording).listed.push_back(listed);
                }
            }
        } catch (const Error& error) {
            remarks = {error.what()};
        }
        for (const std::string& remark : remarks) {
            plan.problems.push_back(fmt::format("{}: {}", nameOf(path), remark));
        }
    }
    dropCompanions(plan.files);
    giveNames(plan.files);
    return plan;
}

} // namespace ecgait
