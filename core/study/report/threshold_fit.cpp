#include "core/study/report/threshold_fit.h"

#include "core/signal/error.h"

#include <algorithm>
#include <set>
#include <utility>

namespace ecgait {
namespace {

using Thresholds = SelectionThresholds;

struct Knob {
    double Thresholds::*threshold;
    double (*figure)(const ImfSelection&);
    double highest;
};

double ratioOf(const ImfSelection& selection) { return selection.ratio; }
double peakOf(const ImfSelection& selection) { return selection.imf7Peak.frequency.count(); }
double sharpnessOf(const ImfSelection& selection) { return selection.imf7Sharpness; }

constexpr std::array<Knob, 5> knobs{{{&Thresholds::highRatio, ratioOf, 1000},
                                     {&Thresholds::lowRatio, ratioOf, 1000},
                                     {&Thresholds::lowHz, peakOf, 20},
                                     {&Thresholds::highHz, peakOf, 20},
                                     {&Thresholds::sharpness, sharpnessOf, 1e9}}};

/// Midway between the figures that occur, and beyond them all, with the two decimals that a setting has.
std::set<double> candidatesFor(const Knob& knob, const Rows& rows) {
    constexpr std::size_t mostTried = 100;
    std::vector<double> figures;
    for (const StudyRow* row : rows) {
        std::ranges::transform(row->result.counts->windows, std::back_inserter(figures), knob.figure,
                               &TrialCounts::Window::selection);
    }
    std::ranges::sort(figures);
    std::set<double> candidates{0.0, knob.highest};
    for (std::size_t i = 1; i < figures.size(); i += figures.size() / mostTried + 1) {
        candidates.insert(std::clamp(std::round(50.0 * (figures[i - 1] + figures[i])) / 100.0, 0.0, knob.highest));
    }
    return candidates;
}

/// The mean accuracy that the selection would have had with these thresholds. The split stays as it was.
double selectionAccuracy(const Rows& rows, const Thresholds& thresholds) {
    return meanOver(rows, [&thresholds](const StudyRow& row) {
        Comparison comparison{0, static_cast<std::size_t>(row.result.reference().value_or(0.0))};
        for (const TrialCounts::Window& window : row.result.counts->windows) {
            comparison.steps += withThresholds(window.selection, thresholds).imf() == 6 ? window.steps6 : window.steps7;
        }
        return comparison.accuracyPercent().value_or(0.0);
    });
}

Thresholds fittedTo(const Rows& rows, Thresholds best) {
    constexpr double leastGain = 0.05; // less is chance
    double accuracy = selectionAccuracy(rows, best);
    for (bool hasMoved = true; std::exchange(hasMoved, false);) {
        for (const Knob& knob : knobs) {
            const Thresholds from = best;
            for (const double value : candidatesFor(knob, rows)) {
                Thresholds tried = from;
                tried.*knob.threshold = value;
                if (tried.lowRatio > tried.highRatio) { // one ratio pushes the other along
                    tried.lowRatio = tried.highRatio = value;
                }
                if (const double found = selectionAccuracy(rows, tried);
                    tried.lowHz <= tried.highHz && found > accuracy + leastGain) {
                    accuracy = found;
                    best = tried;
                    hasMoved = true;
                }
            }
        }
    }
    return best;
}

} // namespace

ThresholdFit fitThresholds(const Study& study, const std::stop_token& stop) {
    const Rows rows = scoredRows(study);
    if (rows.empty()) {
        throw Error("thresholds cannot be fitted: no walk or run has a reference");
    }
    const Thresholds& start = study.settings.thresholds;
    ThresholdFit fit{fittedTo(rows, start), selectionAccuracy(rows, start)};
    fit.fitted = selectionAccuracy(rows, fit.thresholds);
    for (const std::string& subject : study.subjects()) {
        throwIfStopped(stop);
        const Rows own = where(rows, [&](const StudyRow& row) { return row.subject == subject; });
        if (!own.empty() && own.size() < rows.size()) {
            const Thresholds others =
                fittedTo(where(rows, [&](const StudyRow& row) { return row.subject != subject; }), start);
            fit.leftOut = fit.leftOut.value_or(0.0) + selectionAccuracy(own, others) * static_cast<double>(own.size()) /
                                                          static_cast<double>(rows.size());
        }
    }
    return fit;
}

} // namespace ecgait
