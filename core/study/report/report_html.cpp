#include "core/signal/text.h"
#include "core/study/report/report.h"

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

/// Qt takes `margin: auto` for wide margins, and passes `margin-inline` over.
constexpr std::string_view pageStyle =
    "body { font-family: sans-serif; font-size: 10pt; color: #1b222b; background: "
    "white; max-width: 62em; margin-inline: auto }"
    "h2 { margin-top: 22px } h3 { margin-top: 14px; margin-bottom: 4px } table { "
    "border-collapse: collapse; margin-bottom: 6px }"
    "th { background: #e9edf2 } td, th { padding: 2px 7px; border-bottom: 1px solid #d5dae1 } "
    "th, td[align=right] { white-space: nowrap } th { vertical-align: bottom } "
    ".note { color: #5a6573 } img { max-width: 100%; height: auto }";

std::string escaped(std::string_view text) {
    std::string html;
    for (const char c : printable(text)) {
        html += holds("<>&\"'", {&c, 1}) ? fmt::format("&#{};", int{c}) : std::string(1, c);
    }
    return html;
}

/// A long heading takes two lines, which leaves its width to the columns of text.
std::string stacked(std::string html) {
    constexpr std::size_t longestOnOneLine = 8;
    const std::size_t space = html.find(' ');
    return html.size() > longestOnOneLine && space != std::string::npos ? html.replace(space, 1, " <br>") : html;
}

using Line = std::vector<std::string>;

/// Everything that it is given is text.
class Page {
public:
    void add(std::string_view tag, std::string_view text) {
        html += fmt::format("<{0}>{1}</{0}>\n", tag, escaped(text));
    }
    void note(std::string_view text) { html += fmt::format("<p class=\"note\">{}</p>\n", escaped(text)); }

    /// The first `textColumns` and any after the first `lastFigure` are aligned left.
    void table(const Line& heading, const std::vector<Line>& lines, std::size_t textColumns = 1,
               std::size_t lastFigure = SIZE_MAX) {
        const bool isCrowded = heading.size() > 7; // for A4
        const auto addLine = [&](const Line& cells, std::string_view tag) {
            html += "<tr>";
            for (std::size_t i = 0; i < cells.size(); ++i) {
                html += fmt::format("<{0} align=\"{1}\">{2}</{0}>", tag,
                                    i < textColumns || i > lastFigure ? "left" : "right",
                                    isCrowded && tag == "th" ? stacked(escaped(cells[i])) : escaped(cells[i]));
            }
            html += "</tr>\n";
        };
        html += "<table cellspacing=\"0\"><thead>";
        addLine(heading, "th");
        html += "</thead>";
        for (const Line& line : lines) {
            addLine(line, "td");
        }
        html += "</table>\n";
    }

    void picture(const ReportChart& chart) {
        using namespace boost::archive::iterators;
        using Base64 = base64_from_binary<transform_width<const char*, 6, 8>>;
        std::string encoded(Base64(chart.png.data()), Base64(chart.png.data() + chart.png.size()));
        encoded.append((3 - chart.png.size() % 3) % 3, '=');
        html += fmt::format("<img width=\"620\" height=\"300\" alt=\"{}\" src=\"data:image/png;base64,{}\">\n",
                            escaped(chart.title), encoded);
    }

    std::string html;
};

Line withMethods(Line line, const std::function<std::string(Method)>& cell) {
    std::ranges::transform(allMethods, std::back_inserter(line), cell);
    return line;
}

Line methodHeading(Line start) {
    return withMethods(std::move(start), [](Method method) { return std::string(titleOf(method)); });
}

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

void addSpeedTable(Page& page, const Rows& rows) {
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

void addAccuracy(Page& page, const Rows& rows) {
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

void addSubjects(Page& page, const Study& study, const Rows& rows) {
    std::vector<std::pair<std::string, Rows>> subjects;
    std::vector<Line> lines;
    for (const std::string& subject : study.subjects()) {
        if (const Rows own = where(rows, [&](const StudyRow& row) { return row.subject == subject; }); !own.empty()) {
            lines.push_back(figureLine(subject, own));
            subjects.emplace_back(subject, own);
        }
    }
    page.add("h2", "By subject");
    page.table(methodHeading({"Accuracy (%)", "Trials"}), lines);
    for (const auto& [subject, own] : subjects) {
        if (subjects.size() > 1 &&
            !(groupedBy(own, &Trial::speedKmh).empty() && groupedBy(own, &Trial::tightnessPercent).empty())) {
            page.add("h2", "Subject " + subject);
            addAccuracy(page, own);
        }
    }
}

/// Such as rest, where every step is a false one, and whole recordings.
void addOtherKinds(Page& page, const Study& study) {
    std::map<std::string, Rows> kinds;
    for (const StudyRow& row : study.rows) {
        if (!row.isScored() && !row.result.trial.isDiscarded && row.result.reference()) {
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

void addTrials(Page& page, const Study& study, bool flaggedOnly) {
    std::vector<Line> lines;
    for (const StudyRow& row : study.rows) {
        const TrialResult& result = row.result;
        const std::string belt =
            result.trial.tightnessPercent ? fmt::format(", {:g} %", *result.trial.tightnessPercent) : "";
        Line line{row.subject,
                  fmt::format("{}{}, at\u00a0{:.0f}\u00a0s", result.trial.name, belt, result.trial.span.start.count())};
        if (flaggedOnly && !result.flagsInWords().empty()) {
            lines.push_back({line[0], line[1], row.file, result.flagsInWords(), row.isScored() ? "yes" : "no"});
        } else if (!flaggedOnly) {
            line.back() += result.trial.isDiscarded ? ", discarded" : "";
            line.push_back(result.reference() ? fmt::format("{:g}", *result.reference()) : "–");
            lines.emplace_back(withMethods(line, [&](Method method) { return stepsCell(*result.counts, method); }))
                .push_back(result.counts->imfsChosen());
        }
    }
    page.add("h2", flaggedOnly ? "Flagged trials" : "Steps in every trial");
    if (!flaggedOnly) {
        page.note(
            "? marks a doubtful count: the tracker was unsure or had no usable ECG for a fifth of the time or more. "
            "* marks a published method that counts steps while the tracker finds the person at rest.");
    }
    Line heading =
        flaggedOnly ? Line{"Subject", "Trial", "File", "Flags"} : methodHeading({"Subject", "Trial", "Reference"});
    heading.emplace_back(flaggedOnly ? "In the means" : "IMF chosen");
    lines.empty() ? page.add("p", "None.") : page.table(heading, lines, flaggedOnly ? heading.size() : 2);
}

} // namespace

std::string reportAsHtml(const Report& report, std::span<const ReportChart> charts) {
    const Study& study = report.study;
    const Rows rows = scoredRows(study);
    Page page{fmt::format("{}\n<html lang=\"en\"><head><meta charset=\"utf-8\"><title>ecgait study "
                          "report</title><style>{}</style></head><body>\n",
                          reportHtmlStart, pageStyle)};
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
        page.add("p", caveat + " They are listed under Flagged trials.");
    }
    page.note(fmt::format("ecgait {}, with {} settings: {}. Accuracy is 100 × (1 − |steps − reference| / reference), "
                          "and each trial weighs the same. Flagged trials stay in the means; discarded ones do not.",
                          report.version, study.settings == AnalysisSettings() ? "the published" : "changed",
                          settingsInWords(study.settings)));
    if (!study.problems.empty()) {
        page.add("h2", "Remarks on the files");
        std::ranges::for_each(study.problems, [&](const std::string& problem) { page.add("p", problem); });
    }
    if (!rows.empty()) {
        page.add("h2", "All subjects");
        addAccuracy(page, rows);
        if (report.fit) {
            page.add("h2", "Fitted thresholds");
            page.add("p", fitInWords(*report.fit));
        }
        page.html += "<p>";
        std::ranges::for_each(charts, [&](const ReportChart& chart) { page.picture(chart); });
        page.html += "</p>";
        addSubjects(page, study, rows);
    }
    addOtherKinds(page, study);
    addTrials(page, study, true);
    addTrials(page, study, false);
    return page.html + "</body></html>\n";
}

} // namespace ecgait
