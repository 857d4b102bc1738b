#include "core/study/report/report_figures.h"

#include "core/files/annotations/edit_log.h"
#include "core/signal/text.h"
#include "core/study/figures.h"
#include "core/study/report/agreement.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ecgait {
namespace {

using Line = HtmlPage::Line;

std::string groupOf(const Study& study, const StudyRow& row, const std::string& column) {
    if (std::string own = study.valueOf(row, column); !own.empty()) {
        return own;
    }
    const auto person = study.people.find(row.subject);
    const std::map<std::string, std::string> others{{"subject", row.subject},
                                                    {"sex", person == study.people.end() ? "" : person->second.sex},
                                                    {"activity", row.result.trial.activity},
                                                    {"trial", row.result.trial.name},
                                                    {"file", row.file}};
    return others.contains(column) && !others.at(column).empty() ? others.at(column) : "(none)";
}

Line withFigures(Line line, const std::function<std::string(const Figure&)>& cell) {
    for (const Figure* figure : mainFigures()) {
        line.push_back(cell(*figure));
    }
    return line;
}

std::string headingOf(const Figure& figure) {
    return figure.unit == "steps" || figure.unit.empty() ? figure.title
                                                         : fmt::format("{} ({})", figure.title, figure.unit);
}

/// Each subject weighs the same.
std::string meanOf(const Figure& figure, const Rows& rows) {
    std::map<std::string, std::vector<double>> subjects;
    for (const StudyRow* row : rows) {
        if (const std::optional<double> value = figure.of(row->result)) {
            subjects[row->subject].push_back(*value);
        }
    }
    std::vector<double> means(subjects.size());
    std::ranges::transform(subjects, means.begin(), [](const auto& own) { return estimateOf(own.second).mean; });
    const Estimate estimate = estimateOf(means);
    const int decimals = std::max(1, figure.decimals);
    return means.empty() ? "–"
                         : fmt::format("{:.{}f}", estimate.mean, decimals) +
                               (estimate.margin ? fmt::format(" ± {:.{}f}", *estimate.margin, decimals) : "");
}

std::string inWords(const Annotations& work) {
    std::vector<std::string> parts;
    std::ranges::transform(work.rulings, std::back_inserter(parts),
                           [](const Ruling& ruling) { return inWords(ruling); });
    const auto add = [&parts](std::string_view what, const EventEdits& edits) {
        if (edits.size() > 0) {
            parts.push_back(fmt::format("{}: {} added, {} removed", what, edits.added.size(), edits.removed.size()));
        }
    };
    add("beats", work.beats);
    for (const auto& [source, edits] : work.steps) {
        add(fmt::format("reference steps ({})", nameOf(source)), edits);
    }
    return parts.empty() ? "No stretch, beat or step is corrected."
                         : fmt::format("In force: {}.", fmt::join(parts, "; "));
}

} // namespace

std::vector<std::string> columnsToSplitBy(const Study& study) {
    std::vector<std::string> names = study.ownColumns();
    names.insert(names.end(), {"subject", "sex", "activity", "trial", "file"});
    return names;
}

std::string columnToSplitBy(const Study& study, std::string_view name) {
    const std::vector<std::string> names = columnsToSplitBy(study);
    const auto found = std::ranges::find(names, lowered(name), lowered);
    if (found == names.end()) {
        throw Error(fmt::format("there is no column \"{}\" to split by; there are {}", printable(name),
                                fmt::join(names, ", ")));
    }
    return *found;
}

std::vector<std::pair<std::string, Rows>> groupsOf(const Study& study, const std::string& column) {
    using Group = std::pair<std::string, Rows>;
    std::vector<Group> groups;
    for (const StudyRow* row :
         where(allRows(study), [](const StudyRow& each) { return !each.result.trial.isDiscarded; })) {
        const std::string value = groupOf(study, *row, column);
        const auto group = std::ranges::find(groups, value, &Group::first);
        (group != groups.end() ? *group : groups.emplace_back(value, Rows())).second.push_back(row);
    }
    return groups;
}

void addGroupFigures(HtmlPage& page, const Study& study, const std::string& column) {
    std::vector<Line> lines;
    for (const auto& [value, rows] : groupsOf(study, column)) {
        std::set<std::string> subjects;
        std::ranges::transform(rows, std::inserter(subjects, subjects.end()), &StudyRow::subject);
        lines.push_back(withFigures({value, std::to_string(subjects.size()), std::to_string(rows.size())},
                                    [&own = rows](const Figure& figure) { return meanOf(figure, own); }));
    }
    page.add("h2", "By " + column);
    page.table(withFigures({column, "Subjects", "Trials"}, headingOf), lines);
    page.note("The mean of the subjects' means, ± half its 95 % confidence interval, without the discarded trials.");
}

void addStages(HtmlPage& page, const Study& study) {
    const auto add = [&](std::initializer_list<std::string_view> keys) {
        Line heading{"Stage", "Trials"};
        std::vector<Line> lines;
        const std::vector<std::pair<std::string, Rows>> stages = groupsOf(study, "trial");
        std::ranges::transform(stages, std::back_inserter(lines), [](const auto& stage) {
            return Line{stage.first, std::to_string(stage.second.size())};
        });
        for (const std::string_view key : keys) {
            const Figure& figure = figureNamed(key);
            if (std::ranges::any_of(study.rows,
                                    [&](const StudyRow& row) { return figure.of(row.result).has_value(); })) {
                heading.push_back(headingOf(figure));
                for (std::size_t i = 0; i < stages.size(); ++i) {
                    lines[i].push_back(meanOf(figure, stages[i].second));
                }
            }
        }
        if (heading.size() > 2) {
            page.table(heading, lines);
        }
    };
    page.add("h2", "Heart and gait by stage");
    // More of them in one table would not fit on the paper.
    add({"mean_heart_bpm", "peak_bpm", "recovery_60s_bpm"});
    add({"rmssd_ms", "sdnn_ms", "dfa_alpha1"});
    add({"speed_kmh", "steps_per_min", "beats_per_step"});
    add({"stride_time_cv_percent", "step_symmetry", "harmonic_ratio"});
    page.note(
        "Trials of one name are one stage. Each figure is the mean of the subjects' means, ± half its 95 % confidence "
        "interval, over the trials that have it.");
}

void addTrialFigures(HtmlPage& page, const Study& study) {
    std::vector<Line> lines;
    for (const StudyRow& row : study.rows) {
        const TrialResult& result = row.result;
        Line& line = lines.emplace_back(withFigures(
            {row.subject + ", " + row.file, row.key, fmt::format("{:.0f}", result.trial.span.length().count())},
            [&result](const Figure& figure) { return figure.textOf(result).empty() ? "–" : figure.textOf(result); }));
        line.push_back(std::string(nameOf(result.quality())) + (result.counts->corrected ? ", corrected" : ""));
    }
    Line heading = withFigures({"Subject, file", "Trial", "Length (s)"}, headingOf);
    heading.emplace_back("Quality");
    page.add("h2", "Gait and heart in every trial");
    page.note("Steps are the tracker's. These figures, except for the reference, take your corrections into account.");
    page.table(heading, lines, 2, heading.size() - 2);
}

void addCorrections(HtmlPage& page, const Study& study) {
    constexpr std::size_t mostListed = 200;
    std::vector<Line> touched;
    for (const StudyRow& row : study.rows) {
        const TrialCounts& counts = *row.result.counts;
        const auto text = [](std::optional<std::size_t> steps) { return steps ? std::to_string(*steps) : "–"; };
        if (counts.corrected) {
            touched.push_back({row.file, row.key, text(counts.ecg[defaultMethod]), text(counts.corrected->steps),
                               text(counts.referenceSteps), text(counts.corrected->referenceSteps),
                               fmt::format("{:.1f}", counts.corrected->leftOut.count())});
        }
    }
    if (study.corrections.empty()) {
        return;
    }
    page.add("h2", "What was edited or left out");
    page.note("Accuracy and agreement are computed from the automatic counts, over the whole of each trial.");
    if (!touched.empty()) {
        page.table({"File", "Trial", "Tracker", "corrected", "Reference", "corrected", "Left out (s)"}, touched, 2);
    }
    for (const auto& [file, work] : study.corrections) {
        page.add("h3", file);
        page.add("p", inWords(work));
        std::vector<Line> lines;
        for (const LoggedEdit& edit : std::span(work.log).last(std::min(work.log.size(), mostListed))) {
            const bool isPersonal =
                edit.what == loggedSubject || (edit.what.starts_with(loggedColumn) && isPersonalColumn(edit.what));
            lines.push_back(
                {edit.time, edit.what, isPersonal ? "" : edit.before, isPersonal ? "" : edit.after, edit.reason});
        }
        if (const Line heading{"Time (UTC)", "Edit", "Before", "After", "Reason"}; !lines.empty()) {
            page.table(heading, lines, heading.size());
        }
        if (lines.size() < work.log.size()) {
            page.note(fmt::format("These are the last {} of {} edits. The window's log has them all.", lines.size(),
                                  work.log.size()));
        }
    }
}

} // namespace ecgait
