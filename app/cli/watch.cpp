#include "app/cli/belt_notices.h"
#include "app/cli/commands.h"
#include "app/cli/telling.h"
#include "app/cli/terminal.h"
#include "app/cli/terminal_session.h"
#include "app/common/new_session.h"
#include "app/common/platform/platform.h"
#include "ble/belt_source.h"
#include "core/session/live_chain.h"

#include <fmt/core.h>

namespace ecgait::cli {
namespace {

LiveChain::Input openSource(const Options& options) {
    if (options.source.kind == SourceAddress::Kind::Demo) {
        const auto belt = demoBelt(options.source, options.protocol.empty() ? options.treadmillKmh : 0.0);
        return {demoSource(belt, options.speed), belt, options.length};
    }
    if (options.source.isBelt()) {
        return {openBelt(options.source, options.belt, options.speed), {}, options.length};
    }
    const std::string& file = options.source.target;
    Recording recording = openRecording(file, options.read);
    withFileName(file, [&] { checkEcgRate(recording.ecg); });
    printWarnings(file, recording.notes);
    return {replaySource(std::make_shared<Recording>(std::move(recording)),
                         "Replay of " + printable(std::filesystem::path(file).filename().string()), options.speed),
            {},
            options.length};
}

std::string inWords(const Tally& count, const Comparison& compared = {}, std::size_t pending = 0) {
    if (count.history.counted.empty() && pending == 0) {
        return "-";
    }
    const std::optional<double> accuracy = compared.accuracyPercent();
    return std::to_string(count.steps) + (pending > 0 ? fmt::format(" +{}", pending) : "") +
           (accuracy ? fmt::format(" ({:.1f} %)", *accuracy) : "");
}

void printLine(std::string_view time, std::string_view reference, std::string_view tracker, std::string_view heart,
               std::string_view imfs, std::string_view decision) {
    tell(stdout, "{:>6}  {:>13}  {:>20}  {:>5}  {:>16}  {}\n", time, reference, tracker, heart, imfs, decision);
}

std::string caveatsOf(const Results& results) {
    const StepsAtRest& atRest = results.ecg[Method::ImfSelect].atRest;
    const std::string text = (results.doubt.isDoubtful() ? "; " + results.doubt.inWords() : "") +
                             (results.referenceDoubt.isDoubtful() ? "; " + std::string(ReferenceDoubt::flag) : "") +
                             (atRest.isNotable() ? "; " + atRest.inWords() : "");
    return (results.changedSettings.empty() ? "" : "; changed settings: " + results.changedSettings) +
           (text.empty() ? text : "; FLAGGED:" + text.substr(1));
}

void printCounts(const LiveSnapshot& snapshot) {
    const Results& results = *snapshot.results;
    const TrackedSecond* now = results.latestSecond();
    printLine(snapshot.ended ? "end" : fmt::format("{:.0f} s", snapshot.now.count()), inWords(results.reference),
              inWords(results.ecg[Method::Tracker], results.compared(Method::Tracker), results.pendingSteps),
              now != nullptr && now->heartBpm ? fmt::format("{:.0f}", *now->heartBpm) : "-",
              inWords(results.ecg[Method::ImfSelect], results.compared(Method::ImfSelect)),
              (results.window ? results.window->selection.inWords() : "Waiting for 10 s of ECG") + caveatsOf(results));
}

} // namespace

void runWatch(const Options& options, const std::stop_token& stop) {
    surviveClosedPipes();
    std::mutex mutex;
    std::condition_variable_any changed;
    bool hasNewResults = false;
    WorkerPool pool(options.threads);
    SessionPlan plan = newSession(options.output, options.subject);
    plan.takesTrials = inputIsTerminal();
    plan.useProtocol(options.protocol, options.tightness);
    if (options.protocol.empty() && options.tightness) {
        tell(stderr, "ecgait-cli: warning: --tightness is stored with trials, and without --protocol there are none\n");
    }
    if (!options.belt.capture.empty()) {
        tell(stderr, "ecgait-cli: the capture {} will hold the person's ECG: pass it on only with their consent\n",
             printable(options.belt.capture));
    }
    LiveChain chain(openSource(options), options.settings, pool, [&] {
        const std::scoped_lock lock(mutex);
        hasNewResults = true;
        changed.notify_one();
    });
    Source& source = chain.source();
    const SourceInfo info = source.info();
    std::optional<TerminalSession> recording;
    if (!options.output.empty()) {
        chain.recordTo(recording.emplace(chain.completed(std::move(plan)), pool).session());
    }

    const std::string pace = options.protocol.empty() ? fmt::format(" at {:g} km/h", options.treadmillKmh) : "";
    tell(stdout, "{}\n", info.simulated ? fmt::format("{}{}: no real person", info.name, pace) : info.name);
    printLine("Time", "Accelerometer", "ECG, tracker", "Heart", "ECG, imf-select", "Decision");
    chain.start();
    BeltNotices notices(source);

    const Seconds lineInterval(std::max(1.0, options.speed));
    Seconds nextLine = lineInterval;
    LiveSnapshot snapshot;
    // A failure of the analysis must not end a recording.
    while (!snapshot.ended || (recording && !recording->session()->state().hasEnded)) {
        const bool isWanted = recording ? recording->update(source) : std::ferror(stdout) == 0;
        if (!isWanted || stop.stop_requested()) {
            source.stop();
        }
        {
            std::unique_lock lock(mutex);
            changed.wait_for(lock, Seconds(0.2), [&] { return std::exchange(hasNewResults, false); });
        }
        notices.update();
        snapshot = chain.pipeline().snapshot();
        if (snapshot.now >= nextLine || (snapshot.ended && snapshot.failure.empty())) {
            printCounts(snapshot);
            nextLine = lineInterval * (std::floor(snapshot.now / lineInterval) + 1.0);
        }
    }
    source.stop();
    if (recording) {
        recording->session()->note(source.status(), source.info()); // a hurried source may end between two updates
        try {
            recording->finish();
        } catch (const Error&) {
            notices.throwIfFailed(); // it says why nothing was recorded
            throw;
        }
    }
    notices.throwIfFailed();
    if (!snapshot.failure.empty()) {
        throw Error(info.name + ": " + snapshot.failure);
    }
}

} // namespace ecgait::cli
