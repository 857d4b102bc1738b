#include "app/cli/live_lines.h"

#include <fmt/format.h>

namespace ecgait::cli {
namespace {

std::string inWords(const Tally& count, const Comparison& compared = {}, std::size_t pending = 0) {
    if (count.history.counted.empty() && pending == 0) {
        return "-";
    }
    const std::optional<double> accuracy = compared.accuracyPercent();
    return std::to_string(count.steps) + (pending > 0 ? fmt::format(" +{}", pending) : "") +
           (accuracy ? fmt::format(" ({:.1f} %)", *accuracy) : "");
}

std::string lineOf(std::string_view time, std::string_view reference, std::string_view tracker, std::string_view heart,
                   std::string_view imfs, std::string_view decision) {
    return fmt::format("{:>6}  {:>13}  {:>20}  {:>5}  {:>16}  {}", time, reference, tracker, heart, imfs, decision);
}

std::string caveatsOf(const Results& results) {
    const StepsAtRest& atRest = results.ecg[Method::ImfSelect].atRest;
    const std::string text = (results.doubt.isDoubtful() ? "; " + results.doubt.inWords() : "") +
                             (results.referenceDoubt.isDoubtful() ? "; " + std::string(ReferenceDoubt::flag) : "") +
                             (atRest.isNotable() ? "; " + atRest.inWords() : "");
    return (results.changedSettings.empty() ? "" : "; changed settings: " + results.changedSettings) +
           (text.empty() ? text : "; FLAGGED:" + text.substr(1));
}

std::string countsInWords(const LiveSnapshot& snapshot) {
    const Results& results = *snapshot.results;
    const TrackedSecond* now = results.latestSecond();
    return lineOf(snapshot.ended ? "end" : fmt::format("{:.0f} s", snapshot.now.count()), inWords(results.reference),
                  inWords(results.ecg[Method::Tracker], results.compared(Method::Tracker), results.pendingSteps),
                  now != nullptr && now->heartBpm ? fmt::format("{:.0f}", *now->heartBpm) : "-",
                  inWords(results.ecg[Method::ImfSelect], results.compared(Method::ImfSelect)),
                  (results.window ? results.window->selection.inWords() : "Waiting for 10 s of ECG") +
                      caveatsOf(results));
}

} // namespace

std::string headingOfCounts() {
    return lineOf("Time", "Accelerometer", "ECG, tracker", "Heart", "ECG, imf-select", "Decision");
}

void tellCounts(Teller teller, const LiveSnapshot& snapshot, const SourceStatus& status) {
    const Results& results = *snapshot.results;
    const TrackedSecond now = results.latestSecond() != nullptr ? *results.latestSecond() : TrackedSecond();
    const auto stepsOf = [](const Tally& tally) { return tally.history.counted.empty() ? Json() : Json(tally.steps); };
    teller(snapshot.ended ? "end" : "second",
           {{"time_s", timeToJson(snapshot.now)},
            {"steps", stepsOf(results.ecg[Method::Tracker])},
            {"pending_steps", results.pendingSteps},
            {"doubtful", results.doubt.isDoubtful()},
            {"reference_steps", stepsOf(results.reference)},
            {"reference_doubtful", results.referenceDoubt.isDoubtful()},
            {"imf_select_steps", stepsOf(results.ecg[Method::ImfSelect])},
            {"published_settings", results.changedSettings.empty()},
            {"state", nameOf(now.state)},
            {"steps_per_min", now.state == GaitState::Unknown ? Json() : roundedTo(1, stepsPerMinute(now.stride))},
            {"confidence", roundedTo(2, now.confidence)},
            {"heart_bpm", roundedTo(1, now.heartBpm)},
            {"problem", textOrNull(status.problem)},
            {"warnings", status.warnings}},
           countsInWords(snapshot));
}

} // namespace ecgait::cli
