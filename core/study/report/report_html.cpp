#include "core/signal/text.h"
#include "core/study/report/html_page.h"
#include "core/study/report/report.h"
#include "core/study/report/report_figures.h"
#include "core/study/report/report_methods.h"
#include "core/study/report/report_validity.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace ecgait {
namespace {

using Line = HtmlPage::Line;

Line figureLine(std::string label, const Rows& rows, double (*figure)(const Rows&, Method) = meanAccuracy) {
    return withMethods({std::move(label), std::to_string(rows.size())}, [&](Method method) {
        const double value = figure(rows, method);
        return std::isnan(value) ? "–" : fmt::format("{:.1f}", value);
    });
}

std::string choicesOf(const Rows& rows) {
    std::map<std::string, int> counts;
    for (const StudyRow* row : rows) {
        ++counts[row->result.counts->imfsChosen()];
    }
    counts.erase("");
    std::string text;
    for (const auto& [imf, count] : counts) {
        text +=
            fmt::format("{}{}{}", text.empty() ? "" : "; ", imf, rows.size() > 1 ? fmt::format(" ({}×)", count) : "");
    }
    return text;
}

void addSpeedTable(HtmlPage& page, const Rows& rows) {
    std::vector<Line> lines;
    const auto add = [&](std::string label, const Rows& part) {
        if (!part.empty()) {
            lines.emplace_back(figureLine(std::move(label), part)).push_back(choicesOf(part));
        }
    };
    for (const auto& [kmh, part] : groupedBy(rows, &Trial::speedKmh)) {
        add(fmt::format("{:.1f} km/h", kmh), part);
    }
    add("Walking", where(rows, [](const StudyRow& row) { return row.result.trial.activity == "walking"; }));
    add("Running", where(rows, [](const StudyRow& row) { return row.result.trial.activity == "running"; }));
    add("Overall", rows);
    lines.emplace_back(figureLine("Trials within 3 %", rows, percentWithin3)).emplace_back();
    Line heading = methodHeading({"Accuracy (%)", "Trials"});
    heading.emplace_back("IMF chosen");
    page.table(heading, lines, 1, heading.size() - 2);
}

void addAccuracy(HtmlPage& page, const Rows& rows) {
    addSpeedTable(page, rows);
    const std::map<double, Rows> groups = groupedBy(rows, &Trial::tightnessPercent);
    if (groups.size() < 2) {
        return;
    }
    std::vector<Line> lines;
    lines.reserve(groups.size() + 1);
    for (const auto& [percent, part] : groups) {
        lines.push_back(figureLine(fmt::format("{:g} %", percent), part));
    }
    lines.push_back(withMethods({"Best tightness", ""}, [&](Method method) {
        return fmt::format("{:g} %", std::ranges::max_element(groups, {}, [method](const auto& group) {
                                         return meanAccuracy(group.second, method);
                                     })->first);
    }));
    page.add("h3", "By tightness");
    page.table(methodHeading({"Accuracy (%)", "Trials"}), lines);
    for (const auto& [percent, part] : groups) {
        page.add("h3", fmt::format("At {:g} % tightness", percent));
        addSpeedTable(page, part);
    }
}

void addSubjects(HtmlPage& page, const Study& study, const Rows& rows) {
    std::vector<std::pair<std::string, Rows>> subjects;
    std::vector<Line> lines;
    std::vector<Line> errors;
    for (const std::string& subject : study.subjects()) {
        if (const Rows own = where(rows, [&](const StudyRow& row) { return row.subject == subject; }); !own.empty()) {
            lines.push_back(figureLine(subject, own));
            errors.push_back(withMethods({subject}, [&](Method method) {
                const Estimate error = estimateOf(absoluteErrors(own, method));
                return signedFigure(error.mean) +
                       (error.margin ? " (" + rangeAround(error.mean, error.margin, 0.0) + ')' : "");
            }));
            subjects.emplace_back(subject, own);
        }
    }
    page.add("h2", "By subject");
    page.table(methodHeading({"Accuracy (%)", "Trials"}), lines);
    page.add("h3", "Mean absolute percentage error, with its 95 % confidence interval over the subject's trials");
    page.table(methodHeading({"Subject"}), errors);
    for (const auto& [subject, own] : subjects) {
        if (subjects.size() > 1 &&
            !(groupedBy(own, &Trial::speedKmh).empty() && groupedBy(own, &Trial::tightnessPercent).empty())) {
            page.add("h2", "Subject " + subject);
            addAccuracy(page, own);
        }
    }
}

void addGroups(HtmlPage& page, const Report& report) {
    const Study& study = report.study;
    const std::string& column = report.splitBy;
    addGroupFigures(page, study, column);
    for (const auto& [value, all] : groupsOf(study, column)) {
        if (const Rows rows = where(all, &StudyRow::isScored); !rows.empty()) {
            page.add("h2", fmt::format("{}: {}", column, value));
            addAccuracy(page, rows);
            page.add("h3", "Agreement with the reference");
            addValidity(page, rows, report.marginPercent);
        }
    }
}

/// Such as rest, where every step is a false one, and whole recordings.
void addOtherKinds(HtmlPage& page, const Study& study) {
    std::map<std::string, Rows> kinds;
    for (const StudyRow& row : study.rows) {
        if (!row.isScored() && !row.result.trial.isDiscarded && row.result.reference() &&
            !row.result.isReferenceDoubtful() && !row.result.stepsThoughStill()) {
            kinds[row.result.trial.activity +
                  (row.result.reference() < 1.0 ? ": false steps a minute" : ": accuracy (%)")]
                .push_back(&row);
        }
    }
    std::vector<Line> lines;
    lines.reserve(kinds.size());
    for (const auto& [kind, rows] : kinds) {
        lines.push_back(figureLine(kind, rows, holds(kind, "false steps") ? falseStepsPerMinute : meanAccuracy));
    }
    if (!lines.empty()) {
        page.add("h2", "Other kinds of trial");
        page.table(methodHeading({"", "Trials"}), lines);
    }
}

/// The mark comes first, which keeps the figures in line.
std::string stepsCell(const TrialCounts& counts, Method method) {
    if (!counts.ecg[method]) {
        return "–";
    }
    const std::string mark = infoOf(method).caveat == Caveat::Doubt ? "? " : "* ";
    return (counts.caveatOf(method).empty() ? "" : mark) + std::to_string(*counts.ecg[method]);
}

std::string labelOf(const Trial& trial) {
    const std::string belt = trial.tightnessPercent ? fmt::format(", {:g} %", *trial.tightnessPercent) : "";
    return fmt::format("{}{}, at\u00a0{:.0f}\u00a0s", trial.name, belt, trial.span.start.count());
}

std::string commonFlagInWords(const CommonFlag& flag, std::size_t trials) {
    constexpr std::size_t mostNamed = 8;
    std::vector<std::string> exceptions;
    exceptions.reserve(flag.without.size());
    for (const StudyRow* row : flag.without) {
        exceptions.push_back(row->subject + ", " + labelOf(row->result.trial));
    }
    return fmt::format("{} of {} trials carry the flag “{}”. {}", trials - exceptions.size(), trials, flag.kind,
                       exceptions.empty() || exceptions.size() > mostNamed
                           ? "The CSV report gives it for each trial."
                           : fmt::format("Those without it are: {}.", fmt::join(exceptions, "; ")));
}

void addFlagged(HtmlPage& page, const Study& study) {
    page.add("h2", "Flagged trials");
    const std::vector<CommonFlag> common = commonFlags(study);
    for (const CommonFlag& flag : common) {
        page.add("p", commonFlagInWords(flag, study.rows.size()));
    }
    std::vector<Line> lines;
    for (const StudyRow& row : study.rows) {
        std::vector<std::string> flags = row.result.flags();
        std::erase_if(flags, [&](const std::string& flag) {
            return std::ranges::count(common, kindOfFlag(flag), &CommonFlag::kind) > 0;
        });
        if (!flags.empty()) {
            lines.push_back({row.subject, labelOf(row.result.trial), row.file,
                             fmt::format("{}", fmt::join(flags, "; ")), row.isScored() ? "yes" : "no"});
        }
    }
    if (const Line heading{"Subject", "Trial", "File", "Flags", "In the means"}; !lines.empty()) {
        page.table(heading, lines, heading.size());
    } else if (common.empty()) {
        page.add("p", "None.");
    }
}

void addTrials(HtmlPage& page, const Study& study) {
    std::vector<Line> lines;
    for (const StudyRow& row : study.rows) {
        const TrialResult& result = row.result;
        const Line start{row.subject, labelOf(result.trial) + (result.trial.isDiscarded ? ", discarded" : ""),
                         result.reference()
                             ? fmt::format("{}{:g}", result.isReferenceDoubtful() ? "? " : "", *result.reference())
                             : "–"};
        lines.emplace_back(withMethods(start, [&](Method method) { return stepsCell(*result.counts, method); }))
            .push_back(result.counts->imfsChosen());
    }
    page.add("h2", "Steps in every trial");
    page.note("? marks a doubtful count: by the tracker's own interval, it may be off by over a tenth. "
              "Before a reference it means that the accelerometer swings, is under 8 Hz, or has a rhythm that it does "
              "not count. * "
              "marks a published method that counts steps while the tracker finds the person at rest.");
    Line heading = methodHeading({"Subject", "Trial", "Reference"});
    heading.emplace_back("IMF chosen");
    page.table(heading, lines, 2);
}

} // namespace

std::string reportAsHtml(const Report& report, std::span<const ReportChart> charts) {
    const Study& study = report.study;
    const Rows rows = scoredRows(study);
    HtmlPage page;
    page.add("h1", "Steps from the ECG: study report");
    page.add("p", fmt::format(
                      "Subjects: {}. Trials: {}, of which {} are walks or runs with a reference and enter the means.",
                      study.subjects().size(), study.rows.size(), rows.size()));
    if (const auto simulated = std::ranges::count_if(study.rows, &StudyRow::isSimulated); simulated > 0) {
        page.add(
            "h3",
            fmt::format("SIMULATED: {} trials come from the simulated belt, and say nothing about accuracy on people.",
                        simulated));
    }
    for (const std::string& caveat : caveatsInWords(study)) {
        page.add("p", caveat + " Those counts are marked under Steps in every trial.");
    }
    if (!study.corrections.empty()) {
        page.add("p", fmt::format(
                          "Recordings that were edited: {}. The last section lists the edits, and what was left out.",
                          study.corrections.size()));
    }
    page.note(fmt::format("ecgait {}, with {} settings: {}. Accuracy is 100 × (1 − |steps − reference| / reference), "
                          "and each trial weighs the same. Flagged trials stay in the means; discarded ones do not.",
                          report.version, study.settings == AnalysisSettings() ? "the published" : "changed",
                          settingsInWords(study.settings)));
    if (!study.problems.empty()) {
        page.add("h2", "Remarks on the files");
        std::ranges::for_each(study.problems, [&](const std::string& problem) { page.add("p", problem); });
    }
    addParticipants(page, study);
    addStages(page, study);
    if (!rows.empty()) {
        page.add("h2", "All subjects");
        addAccuracy(page, rows);
        if (report.fit) {
            page.add("h2", "Fitted thresholds");
            page.add("p", fitInWords(*report.fit));
        }
        page.add("h2", "Agreement with the reference");
        addValidity(page, rows, report.marginPercent);
        addValidityWithoutFlagged(page, rows, report.marginPercent);
        page.pictures(charts);
        addSubjects(page, study, rows);
    }
    if (!report.splitBy.empty()) {
        addGroups(page, report);
    }
    addOtherKinds(page, study);
    addTrialFigures(page, study);
    addFlagged(page, study);
    addTrials(page, study);
    addMethodsParagraph(page, report);
    addCorrections(page, study);
    return page.html();
}

} // namespace ecgait
