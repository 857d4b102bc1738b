#pragma once

#include "core/counting/settings.h"
#include "core/files/session/session_file.h"
#include "core/session/protocol_runner.h"
#include "core/sources/source.h"

#include <functional>

namespace ecgait {

[[nodiscard]] inline Seconds timeOnTheWall() { return std::chrono::system_clock::now().time_since_epoch(); }

struct SessionPlan {
    std::filesystem::path path;
    Subject subject;
    Protocol protocol; ///< without stages for a free recording
    AnalysisSettings settings;
    SourceInfo source;
    std::string version;
    std::string timeZone;
    int zoneOffset = 0;
    /// Called on any thread with the speed that the protocol asks for, so that a simulated belt can follow.
    std::function<void(double)> setTreadmill;
    /// Called on any thread with each marker and each change of stage, at the source's time.
    std::function<void(const std::string&, Seconds)> announce;
    bool continuesFile = false; ///< which then gives the subject, the protocol and the settings
    bool takesTrials = false;   ///< an operator may start and stop them, also without a protocol

    /// A built-in one or a file; an empty name means a free recording. Throws `Error`.
    void useProtocol(const std::string& name, std::optional<double> tightness);
};

/// Where a session stands when its samples start to come: at its beginning, or where it was broken off.
struct SessionStart {
    /// Makes the file or opens it again. Throws `Error`, with the file as it was.
    [[nodiscard]] static SessionStart of(const SessionPlan& plan);

    std::unique_ptr<SessionWriter> writer;
    Recording metadata;
    AnalysisSettings settings;
    ProtocolRunner runner;
    std::optional<Recording> earlier; ///< what the file holds already
};

/// Why an ECG cannot go on from an earlier one; empty if it can.
[[nodiscard]] std::string misfitOf(const SampleBlock& ecg, const SampleBlock& earlier);

/// Notes in a session's details what it would have to go on with.
void noteStagesLeft(Recording& metadata, const ProtocolRunner& runner);

} // namespace ecgait
