#include "core/session/session_start.h"

#include "core/files/open_recording.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

constexpr const char* stagesLeftKey = "stages_left";
constexpr std::string_view noStagesLeft = "none";

std::string detailOf(const Recording& recording, const char* key) {
    const auto found = recording.details.find(key);
    return found == recording.details.end() ? "" : found->second;
}

Recording metadataOfPlan(const SessionPlan& plan) {
    Recording metadata{.start = StartTime{timeOnTheWall().count(), plan.zoneOffset},
                       .subject = plan.subject,
                       .settings = valuesOf(plan.settings),
                       .isSimulated = plan.source.simulated,
                       .protocolTable = plan.protocol.table};
    for (const std::string& note : plan.source.notes) {
        metadata.warnings.push_back({.text = note});
    }
    metadata.details = {
        {"device", plan.source.name},
        {"device_kind", plan.source.beltKind},
        {"version", plan.version},
        {"time_zone", plan.timeZone},
        {"protocol", plan.protocol.name},
        {"protocol_file", plan.protocol.file},
        {"tightness_percent", plan.protocol.tightness ? fmt::format("{}", *plan.protocol.tightness) : ""},
        {"instruction_set", eemdInstructionSet()}};
    metadata.details.insert(plan.source.scales.begin(), plan.source.scales.end());
    std::erase_if(metadata.details, [](const auto& detail) { return detail.second.empty(); });
    return metadata;
}

Protocol protocolOf(const Recording& session) {
    const std::string name = detailOf(session, "protocol");
    const std::string file = detailOf(session, "protocol_file"); // before format 3 its whole path, and no table
    Protocol protocol;
    if (!session.protocolTable.empty()) {
        protocol = parseProtocol(name, session.protocolTable);
    } else if (!name.empty() || !file.empty()) {
        protocol = loadProtocol(file.empty() ? name : file);
    }
    protocol.setTightness(toNumber(detailOf(session, "tightness_percent")));
    return protocol;
}

std::deque<std::size_t> stagesLeftOf(const Recording& session, const Protocol& protocol) {
    std::deque<std::size_t> left;
    const std::string noted = detailOf(session, stagesLeftKey);
    // A session of format 1 does not say, so it goes on with the stages that have no complete trial.
    for (std::size_t i = 0; noted.empty() && i < protocol.stages.size(); ++i) {
        if (std::ranges::none_of(session.trials, [&](const Trial& trial) {
                return !trial.isDiscarded && protocol.stages[i].gave(trial);
            })) {
            left.push_back(i);
        }
    }
    for (std::string_view rest = noted; !rest.empty() && rest != noStagesLeft;) {
        const double number = toNumber(cutAt(rest, " ")).value_or(0.0);
        if (number < 1.0 || number > static_cast<double>(protocol.stages.size())) {
            throw Error("its protocol has changed since, and no longer has the stages that are left");
        }
        left.push_back(static_cast<std::size_t>(number) - 1);
    }
    return left;
}

void checkContinuable(const Recording& session, const SourceInfo& source) {
    constexpr std::chrono::hours longestBreak{12};
    if (session.format != sessionFormatName || !session.start) {
        throw Error("this is no ecgait session");
    }
    if (session.isSimulated != source.simulated) {
        throw Error("a simulated belt and a real one cannot share a session");
    }
    // Another kind has another unit and rate, and one signal cannot hold both.
    if (const std::string kind = detailOf(session, "device_kind"); !kind.empty() && kind != source.beltKind) {
        throw Error(
            fmt::format("it was recorded with a belt of the kind {}, so connect such a belt first", printable(kind)));
    }
    for (const auto& [key, scale] : source.scales) {
        if (const std::string before = detailOf(session, key.c_str()); !before.empty() && before != scale) {
            throw Error(fmt::format("it was recorded with {} {}, and this belt has {}; connect it with the same scale",
                                    printable(before), key == "counts_per_g" ? "counts per g" : "counts per mV",
                                    scale));
        }
    }
    if (timeOnTheWall() - Seconds(session.start->seconds) - session.duration() > longestBreak) {
        throw Error(fmt::format("it ended more than {} hours ago, so start a new session", longestBreak.count()));
    }
}

SessionStart continued(const SessionPlan& plan) {
    Recording earlier = openRecording(plan.path);
    Protocol protocol;
    std::deque<std::size_t> left;
    AnalysisSettings settings;
    withFileName(plan.path.string(), [&] {
        checkContinuable(earlier, plan.source);
        protocol = protocolOf(earlier);
        left = stagesLeftOf(earlier, protocol);
        settings = withValues({}, earlier.settings);
    });
    auto writer = std::make_unique<SessionWriter>(SessionWriter::reopen(plan.path));
    StoredSession stored = writer->stored();
    earlier.shiftBy(stored.end - earlier.duration()); // the reader counts from the first sample
    for (Trial& trial : stored.metadata.trials) {
        trial.span.end = std::clamp(stored.end, trial.span.start, std::max(trial.span.start, trial.span.end));
    }
    stored.metadata.protocolTable = protocol.table;
    if (!protocol.file.empty()) {
        stored.metadata.details["protocol_file"] = protocol.file;
    }
    ProtocolRunner runner(std::move(protocol), stored.metadata.trials, std::move(left), stored.end);
    return {std::move(writer), std::move(stored.metadata), settings, std::move(runner), std::move(earlier)};
}

} // namespace

void SessionPlan::useProtocol(const std::string& name, std::optional<double> tightness) {
    protocol = name.empty() ? Protocol() : loadProtocol(name);
    protocol.setTightness(tightness);
}

SessionStart SessionStart::of(const SessionPlan& plan) {
    if (plan.continuesFile) {
        return continued(plan);
    }
    return {std::make_unique<SessionWriter>(plan.path), metadataOfPlan(plan), plan.settings,
            ProtocolRunner(plan.protocol), std::nullopt};
}

std::string misfitOf(const SampleBlock& ecg, const SampleBlock& earlier) {
    constexpr double sameRate = 0.05;
    if (ecg.unit == earlier.unit && std::abs(ecg.rate / earlier.rate - 1.0) <= sameRate) {
        return {};
    }
    return fmt::format(
        "the session's ECG is in {} at {:.0f} Hz, and this source gives {} at {:.0f} Hz, so it cannot go "
        "on; connect the belt as it was before, or start a new session",
        symbolOf(earlier.unit), earlier.rate.count(), symbolOf(ecg.unit), ecg.rate.count());
}

void noteStagesLeft(Recording& metadata, const ProtocolRunner& runner) {
    if (runner.state().count == 0) {
        return;
    }
    std::string numbers;
    for (const std::size_t stage : runner.stagesLeft()) {
        numbers += fmt::format("{} ", stage + 1);
    }
    metadata.details[stagesLeftKey] = numbers.empty() ? noStagesLeft : trimmed(numbers);
}

} // namespace ecgait
