#include "core/study/report/report_validity.h"

#include "core/study/report/reliability.h"

#include <fmt/core.h>

namespace ecgait {
namespace {

std::string shareOfReference(std::size_t steps, const Comparison& sum) {
    return sum.referenceSteps == 0
               ? "–"
               : fmt::format("{} ({:.1f} %)", steps,
                             100.0 * static_cast<double>(steps) / static_cast<double>(sum.referenceSteps));
}

std::string boundedFigure(const std::optional<Bounded>& figure, int decimals) {
    return figure ? fmt::format("{} ({} to {})", signedFigure(figure->value, decimals),
                                signedFigure(figure->low, decimals), signedFigure(figure->high, decimals))
                  : "–";
}

/// Each with the label of its line.
std::vector<std::pair<std::string, std::string>> validityOf(const Rows& rows, Method method, double marginPercent) {
    const Estimate mape = mapeOf(rows, method);
    const Agreement agreement = agreementOf(rows, method);
    const Comparison sum = summedComparison(rows, method);
    const std::optional<Equivalence> equivalence = equivalenceOf(rows, method, marginPercent);
    const std::size_t counted = agreement.points.size();
    const double limit = agreement.repeatedLimit.value_or(agreement.limit);
    const auto ofLimit = [&](double side) -> std::string {
        if (!agreement.limitMargins) {
            return "–";
        }
        const auto [low, high] = std::minmax({agreement.bias + side * (limit - agreement.limitMargins->first),
                                              agreement.bias + side * (limit + agreement.limitMargins->second)});
        return signedFigure(low) + " to " + signedFigure(high);
    };
    const auto verdict = [](double p) {
        return fmt::format("{}, p {}", p < 0.05 ? "yes" : "not shown",
                           p < 0.001 ? "< 0.001" : fmt::format("= {:.3f}", p));
    };
    return {{"Mean absolute percentage error (%)", signedFigure(mape.mean)},
            {"its 95 % confidence interval", rangeAround(mape.mean, mape.margin, 0.0)},
            {"Trials that were counted", fmt::format("{} of {}", counted, rows.size())},
            {"Bias (steps/min)", counted > 0 ? signedFigure(agreement.bias) : "–"},
            {"its 95 % confidence interval", rangeAround(agreement.bias, agreement.biasMargin)},
            {"95 % limits of agreement (steps/min)", counted > 1 ? rangeAround(agreement.bias, limit) : "–"},
            {"95 % confidence interval of the lower limit", ofLimit(-1.0)},
            {"95 % confidence interval of the upper limit", ofLimit(1.0)},
            {"Proportional bias (slope)", boundedFigure(proportionalBias(agreement), 3)},
            {"ICC(2,1)", boundedFigure(intraclassCorrelation(agreement), 3)},
            {"Mean error (%), with its 90 % interval", equivalence ? boundedFigure(equivalence->error, 2) : "–"},
            {fmt::format("Equivalent within ±{:g} %", marginPercent), equivalence ? verdict(equivalence->p) : "–"},
            {"Missed steps", shareOfReference(sum.missed, sum)},
            {"Extra steps", shareOfReference(sum.extra, sum)}};
}

void addValidityTable(HtmlPage& page, const Rows& rows, double marginPercent) {
    std::vector<HtmlPage::Line> lines;
    for (const Method method : allMethods) {
        for (std::size_t i = 0; const auto& [label, cell] : validityOf(rows, method, marginPercent)) {
            (i++ < lines.size() ? lines[i - 1] : lines.emplace_back(1, label)).push_back(cell);
        }
    }
    page.table(methodHeading({""}), lines);
}

} // namespace

HtmlPage::Line withMethods(HtmlPage::Line line, const std::function<std::string(Method)>& cell) {
    std::ranges::transform(allMethods, std::back_inserter(line), cell);
    return line;
}

HtmlPage::Line methodHeading(HtmlPage::Line start) {
    return withMethods(std::move(start), [](Method method) { return std::string(titleOf(method)); });
}

std::string signedFigure(double value, int decimals) {
    return fmt::format("{}{:.{}f}", value < -0.5 * std::pow(0.1, decimals) ? "−" : "", std::abs(value), decimals);
}

std::string rangeAround(double middle, std::optional<double> margin, double lowest) {
    return margin ? signedFigure(std::max(lowest, middle - *margin)) + " to " + signedFigure(middle + *margin) : "–";
}

void addValidity(HtmlPage& page, const Rows& rows, double marginPercent) {
    addValidityTable(page, rows, marginPercent);
    const bool isRepeated = std::ranges::any_of(
        allMethods, [&](Method method) { return agreementOf(rows, method).repeatedLimit.has_value(); });
    page.note(fmt::format(
        "The percentage errors are means of the subjects' means, and a trial that was not counted has an error of "
        "100 %. The confidence intervals take the subject as the unit, so they need two subjects, and the slope's "
        "three; "
        "only the ICC's takes the trials as independent. {} Missed and extra "
        "steps are summed over windows of {:g} s, in the trials whose reference has the time of each step.",
        isRepeated ? "The limits of agreement are those for repeated measures (Bland and Altman 2007)."
                   : "The limits of agreement treat the trials as independent, as those for repeated measures need "
                     "two subjects and more trials than subjects.",
        comparisonWindow.count()));
}

void addValidityWithoutFlagged(HtmlPage& page, const Rows& rows, double marginPercent) {
    const Rows good = where(rows, [](const StudyRow& row) { return row.result.quality() == Quality::Good; });
    page.add("h3", "Without the flagged trials");
    if (good.empty() || good.size() == rows.size()) {
        page.add("p", good.empty() ? "Every trial has a flag." : "No trial has a flag.");
        return;
    }
    addValidityTable(page, good, marginPercent);
    page.note(fmt::format("This leaves out {} of {} trials, by the tracker's doubt and by flags on the signals. It "
                          "flatters the tracker, so report it beside the whole.",
                          rows.size() - good.size(), rows.size()));
}

} // namespace ecgait
