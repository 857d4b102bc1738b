#include "core/study/report/report_methods.h"

#include "core/signal/statistics.h"
#include "core/study/report/summary.h"

#include <fmt/format.h>

#include <set>

namespace ecgait {
namespace {

/// From fewer, a mean and a deviation would give each person's value away.
constexpr std::size_t fewestSummarised = 3;

std::vector<Subject> participantsOf(const Study& study) {
    std::vector<Subject> people;
    for (const std::string& code : study.subjects()) {
        people.push_back(study.people.contains(code) ? study.people.at(code) : Subject());
    }
    return people;
}

std::string sexesOf(std::span<const Subject> people) {
    std::map<std::string, int> counts;
    for (const Subject& person : people) {
        ++counts[person.sex.empty() ? "not stated" : person.sex];
    }
    std::vector<std::string> parts(counts.size());
    std::ranges::transform(counts, parts.begin(),
                           [](const auto& each) { return fmt::format("{} {}", each.second, each.first); });
    return fmt::format("{}", fmt::join(parts, ", "));
}

std::string devicesOf(const Study& study) {
    std::map<std::string, std::set<std::string>> files;
    std::ranges::for_each(study.rows, [&files](const StudyRow& row) { files[row.device].insert(row.file); });
    std::vector<std::string> parts(files.size());
    std::ranges::transform(files, parts.begin(), [](const auto& each) {
        return fmt::format("{}, in {} recording{}", each.first, each.second.size(), each.second.size() == 1 ? "" : "s");
    });
    return fmt::format("{}", fmt::join(parts, "; "));
}

} // namespace

void addParticipants(HtmlPage& page, const Study& study) {
    const std::vector<Subject> people = participantsOf(study);
    std::vector<HtmlPage::Line> lines;
    for (const auto& [title, field] :
         {std::pair("Age (years)", &Subject::ageYears), std::pair("Mass (kg)", &Subject::massKg),
          std::pair("Height (cm)", &Subject::heightCm)}) {
        Moments values;
        for (const Subject& person : people) {
            if (const std::optional<double> value = person.*field) {
                values.add(*value);
            }
        }
        if (values.count() >= fewestSummarised) {
            lines.push_back({title, fmt::format("{:g}", values.count()),
                             fmt::format("{:.1f} ± {:.1f}", values.mean(), values.deviation())});
        }
    }
    const bool tellsSex =
        people.size() >= fewestSummarised && std::ranges::count(people, "", &Subject::sex) < std::ssize(people);
    page.add("h2", "Participants and devices");
    page.add("p", fmt::format("Participants: {}{}. ECG: {}.", people.size(),
                              tellsSex ? " (" + sexesOf(people) + ')' : "", devicesOf(study)));
    if (!lines.empty()) {
        page.table({"", "Participants", "Mean ± standard deviation"}, lines);
    } else {
        page.note("Age, mass and height are summarised once three participants have them.");
    }
}

void addMethodsParagraph(HtmlPage& page, const Report& report) {
    const Rows scored = scoredRows(report.study);
    std::set<std::string> references;
    for (const StudyRow* row : scored) {
        references.insert(lowered(titleOf(row->result.referenceSource())));
    }
    std::string text = fmt::format("The ECG ({}) was analysed with ecgait {}. Steps were counted from the ECG alone, "
                                   "by following the harmonics of "
                                   "the stride in its motion artefact. R peaks were timed between samples and labelled "
                                   "normal, ectopic or artefact "
                                   "by their shape and their timing, with thresholds after Lipponen and Tarvainen "
                                   "(2019). Heart rate variability was "
                                   "computed from normal-to-normal intervals as defined by the Task Force (1996); "
                                   "other beats were left out and not "
                                   "replaced. Spectra were estimated by Welch's method, and DFA α1 over 4 to 11 beats.",
                                   devicesOf(report.study), report.version);
    if (!scored.empty()) {
        text += fmt::format(" In {} trials the automatic count was compared with a reference ({}), by the mean "
                            "absolute percentage error, "
                            "Bland and Altman's limits of agreement with intervals after Zou (2013), the regression of "
                            "the differences on "
                            "the means, ICC(2,1), and two one-sided t-tests of the participants' mean errors against a "
                            "margin of ±{:g} %.",
                            scored.size(), fmt::join(references, "; "), report.marginPercent);
    }
    if (!report.study.corrections.empty()) {
        text += " Some recordings were edited after inspection; the corrections do not enter the comparison.";
    }
    page.add("h2", "Methods, to quote");
    page.add("p", text);
}

} // namespace ecgait
