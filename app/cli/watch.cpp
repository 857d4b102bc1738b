#include "app/cli/belt_notices.h"
#include "app/cli/commands.h"
#include "app/cli/live_lines.h"
#include "app/cli/telling.h"
#include "app/cli/terminal.h"
#include "app/cli/terminal_session.h"
#include "app/common/new_session.h"
#include "app/common/platform/platform.h"
#include "ble/belt_source.h"
#include "core/session/live_chain.h"
#include "core/session/lsl/lsl_source.h"

#include <fmt/core.h>

#include <atomic>
#include <thread>
#include <utility>

namespace ecgait::cli {
namespace {

LiveChain::Input openSource(const Options& options) {
    if (options.source.kind == SourceAddress::Kind::Demo) {
        const auto belt = demoBelt(options.source, options.protocol.empty() ? options.treadmillKmh : 0.0);
        return {demoSource(belt, options.speed), belt, options.length};
    }
    if (options.source.kind == SourceAddress::Kind::Lsl) {
        return {lslSource(options.source.target, options.read), {}, options.length};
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

SessionPlan planOf(const Options& options) {
    SessionPlan plan = newSession(options.output, options.subject);
    plan.takesTrials = inputIsTerminal() || inputIsPipe();
    plan.useProtocol(options.protocol, options.tightness);
    if (options.protocol.empty() && options.tightness) {
        tell(stderr, "ecgait-cli: warning: --tightness is stored with trials, and without --protocol there are none\n");
    }
    if (!options.belt.capture.empty()) {
        tell(stderr, "ecgait-cli: the capture {} will hold the person's ECG: pass it on only with their consent\n",
             printable(options.belt.capture));
    }
    return plan;
}

void joinNetwork(LabLink& lab, const LslChoices& lsl) {
    if (lsl.publishes) {
        lab.setPublishing(true);
        tell(stderr, "ecgait-cli: the ECG is on the network, where anyone can receive it\n");
    }
    if (!lsl.markers.empty()) {
        lab.takeMarkersFrom(lsl.markers);
    }
}

/// Until there are new results, or for a fifth of a second. A line is taken at once, as it marks a moment.
void takeInput(InputLines& input, std::atomic<bool>& hasNewResults, const std::function<void(std::string_view)>& take) {
    for (int turn = 0; turn < 40 && (turn == 0 || !hasNewResults.exchange(false)); ++turn) {
        if (const std::optional<std::string> line = input.next()) {
            take(*line);
        } else {
            std::this_thread::sleep_for(std::chrono::milliseconds(5));
        }
    }
}

/// Returns the last snapshot.
LiveSnapshot follow(LiveChain& chain, TerminalSession* recording, BeltNotices& notices,
                    std::atomic<bool>& hasNewResults, const Options& options, const std::stop_token& stop) {
    const Teller teller{options.json};
    const Seconds lineInterval(options.json ? 1.0 : std::max(1.0, options.speed));
    Seconds nextLine = lineInterval;
    LiveSnapshot snapshot;
    InputLines input;
    std::string trouble;
    // A failure of the analysis must not end a recording.
    while (!snapshot.ended || (recording != nullptr && !recording->session()->state().hasEnded)) {
        const bool isWanted = recording != nullptr ? recording->update(chain) : std::ferror(stdout) == 0;
        if (!isWanted || stop.stop_requested()) {
            chain.source().stop();
        }
        takeInput(input, hasNewResults, [&](std::string_view line) {
            if (const std::string text = printable(trimmed(line)); recording != nullptr) {
                recording->take(line);
            } else {
                chain.lab().tell(text);
                teller("marker", {{"time_s", timeToJson(chain.pipeline().snapshot().now)}, {"text", text}}, {});
            }
        });
        notices.update();
        if (const std::string now = chain.lab().problem(); std::exchange(trouble, now) != now && !now.empty()) {
            tell(stderr, "ecgait-cli: warning: {}\n", now);
        }
        snapshot = chain.pipeline().snapshot();
        if (snapshot.now >= nextLine || (snapshot.ended && snapshot.failure.empty())) {
            tellCounts(teller, snapshot, chain.status());
            nextLine = lineInterval * (std::floor(snapshot.now / lineInterval) + 1.0);
        }
    }
    return snapshot;
}

} // namespace

void runWatch(const Options& options, const std::stop_token& stop) {
    surviveClosedPipes();
    std::atomic<bool> hasNewResults = false;
    WorkerPool pool(options.threads);
    SessionPlan plan = planOf(options);
    LiveChain chain(openSource(options), options.settings, pool, [&hasNewResults] { hasNewResults = true; });
    joinNetwork(chain.lab(), options.lsl);
    Source& source = chain.source();
    const SourceInfo info = source.info();
    const Teller teller{options.json};
    std::optional<TerminalSession> recording;
    if (!options.output.empty()) {
        chain.recordTo(recording.emplace(chain.completed(std::move(plan)), pool, teller).session());
    }
    const std::string pace = options.protocol.empty() ? fmt::format(" at {:g} km/h", options.treadmillKmh) : "";
    teller("start", {{"source", info.name}, {"simulated", info.simulated}},
           (info.simulated ? fmt::format("{}{}: no real person", info.name, pace) : info.name) + '\n' +
               headingOfCounts());
    chain.start();
    BeltNotices notices(source);
    const LiveSnapshot snapshot =
        follow(chain, recording ? &*recording : nullptr, notices, hasNewResults, options, stop);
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
