#include "app/train_tracker/figures.h"

#include "app/train_tracker/calibration.h"
#include "core/counting/caveats.h"
#include "core/counting/tracker/stride_grid.h"
#include "core/signal/statistics.h"

#include <fmt/format.h>

namespace ecgait::training {
namespace {

constexpr std::array measures{"accuracy", "within 3", "whole", "arms",    "cycle",
                              "holter",   "steady",   "wrong", "flagged", "still"};

} // namespace

void Figures::note(const std::string& measure, double value) { m_values[measure].push_back(static_cast<float>(value)); }

void Figures::add(const Example& example, const TrackerCount& count, double speed) {
    for (const Trial& trial : example.trials) {
        const TimeSpan played{trial.span.start / speed, trial.span.end / speed};
        Doubt doubt;
        doubt.add(count.tracking, played);
        addTrial(example, trial, static_cast<double>(count.steps.within(played).times.size()), doubt.isDoubtful());
    }
}

void Figures::addTrial(const Example& example, const Trial& trial, double steps, bool isDoubtful) {
    const double cadence = 60.0 * steps / trial.span.length().count();
    if (!trial.steps) {
        m_uncounted[{example.person, trial.kind}].emplace_back(labelOf(trial), cadence);
        return;
    }
    bool isWrong = cadence > 5.0;
    if (*trial.steps == 0.0) {
        note(trial.kind, cadence);
        if (trial.kind == "still") {
            m_stillByDevice[example.device].push_back(static_cast<float>(cadence));
        }
    } else {
        const double accuracy = 100.0 * (1.0 - std::abs(steps - *trial.steps) / *trial.steps);
        isWrong = accuracy < 90.0;
        note(trial.kind == "whole" ? "whole" : "accuracy", accuracy);
        if (trial.kind != "whole") {
            note("within 3", accuracy >= 97.0 ? 100.0 : 0.0);
        }
    }
    if (trial.kind != "whole" && trial.kind != "holter") {
        note("wrong", isWrong && !isDoubtful ? 100.0 : 0.0);
        note("flagged", isDoubtful && !isWrong ? 100.0 : 0.0);
    }
    if (isWrong) {
        m_failures += fmt::format("{} from {:g} s, {}: {:g} steps for {:g}{}\n", example.name, trial.span.start.count(),
                                  trial.kind, steps, *trial.steps, isDoubtful ? ", doubtful" : "");
    }
}

std::vector<float> Figures::consistencies() const {
    std::vector<float> values;
    for (const auto& [group, trials] : m_uncounted) {
        std::vector<float> cadences(trials.size());
        std::ranges::transform(trials, cadences.begin(), &std::pair<Label, float>::second);
        const float usual = (quantile(cadences, 0.499) + quantile(cadences, 0.501)) / 2.0F;
        for (const auto& [plausible, cadence] : trials) {
            const bool isSteady = cadence >= plausible.slowest && cadence <= plausible.fastest &&
                                  std::abs(cadence - usual) <= 0.1F * cadence;
            values.push_back(isSteady ? 100.0F : 0.0F);
        }
    }
    return values;
}

std::string Figures::heading() { return fmt::format("{:>9}  worst device", fmt::join(measures, "")); }

std::string Figures::row() const {
    auto values = m_values;
    values["steady"] = consistencies();
    std::string text;
    for (const char* measure : measures) {
        text += values[measure].empty() ? fmt::format("{:>9}", "") : fmt::format("{:>9.1f}", mean(values[measure]));
    }
    const auto worst =
        std::ranges::max_element(m_stillByDevice, {}, [](const auto& device) { return mean(device.second); });
    return worst == m_stillByDevice.end() ? text : text + fmt::format("  {:.1f} {}", mean(worst->second), worst->first);
}

void Reliability::add(const Example& example, const Tracking& tracking) {
    constexpr std::array lowest{0.0, 0.5, 0.7, 0.85, 0.95};
    for (std::size_t i = 0; i < std::min(tracking.seconds.size(), example.clip.labels.size()); ++i) {
        const TrackedSecond& second = tracking.seconds[i];
        const std::optional<bool> isRight = fits(stepsPerMinute(second.stride), example.clip.labels[i]);
        if (isRight && second.state != GaitState::Unknown) {
            Band& band = m_bands[{second.state == GaitState::Gait,
                                  *std::prev(std::ranges::upper_bound(lowest, second.confidence))}];
            band.seconds += 1.0;
            band.confidence += second.confidence;
            band.right += *isRight ? 1.0 : 0.0;
        }
    }
}

std::string Reliability::table() const {
    std::string text = "state  confidence from   seconds  mean confidence  share right\n";
    for (const auto& [key, band] : m_bands) {
        text += fmt::format("{:<5}{:>17.2f}{:>10g}{:>17.2f}{:>13.2f}\n", key.first ? "gait" : "rest", key.second,
                            band.seconds, band.confidence / band.seconds, band.right / band.seconds);
    }
    return text;
}

} // namespace ecgait::training
