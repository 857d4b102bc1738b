#include "app/cli/terminal_session.h"

#include "app/cli/telling.h"
#include "app/cli/terminal.h"
#include "core/files/output_file.h"

#include <fmt/core.h>

namespace ecgait::cli {
TerminalSession::TerminalSession(const SessionPlan& plan, WorkerPool& pool)
    : m_hasProtocol(!plan.protocol.stages.empty()), m_waitsForOperator(inputIsTerminal() && !plan.source.simulated),
      m_session(std::make_shared<LiveSession>(plan, pool)),
      m_desktop(std::async(std::launch::async, [] { return std::make_shared<ScreenKeeper>(); })), m_refuges(plan.path),
      m_disk{.path = plan.path} {
    if (inputIsTerminal()) {
        tell(stdout, "Enter drops a marker, with any text typed before it. {}Ctrl+C ends the recording.\n",
             m_hasProtocol ? "" : "/trial NAME starts a trial, and /trial stops it. ");
    }
}

void TerminalSession::watchDisk(const RecorderState& recorder) {
    for (const auto& [now, before] :
         {std::pair(recorder.failure, m_disk.failure), std::pair(recorder.note, m_disk.note)}) {
        if (!now.empty() && now != before) {
            tell(stderr, "ecgait-cli: warning: {}\n", now);
        }
    }
    if (recorder.path != m_disk.path) {
        tell(stderr, "ecgait-cli: warning: the recording goes on in {}\n", printable(recorder.path.string()));
    }
    m_refuges.shelter(*m_session, recorder);
    m_disk = recorder;
}

void TerminalSession::announce(const SessionState& state) {
    const std::vector<TrialResult>& rows = state.results;
    for (; m_finalRows < rows.size() && rows[m_finalRows].counts && !rows[m_finalRows].counts->isProvisional;
         ++m_finalRows) {
        tell(stdout, "Result  {}\n", inWords(rows[m_finalRows]));
    }
    for (m_rows = std::max(m_rows, m_finalRows); m_rows < rows.size() && rows[m_rows].counts; ++m_rows) {
        tell(stdout, "Provisional  {}\n", inWords(rows[m_rows]));
    }
    const RunnerState& runner = state.runner;
    if (std::exchange(m_announced, runner.changes) != runner.changes && runner.phase != Phase::Done) {
        const std::string awaited = runner.isPaused
                                        ? "paused, as the belt was silent; " + runner.stage.trial.name + " starts again"
                                        : runner.stage.waitFor;
        const std::string what =
            runner.phase == Phase::Waiting
                ? awaited + (m_waitsForOperator ? ", then press Enter" : "")
                : fmt::format("{} {}, {:.0f} s", runner.phase == Phase::Trial ? "now" : "change to",
                              runner.stage.trial.name, runner.left.count());
        tell(stdout, "{}Stage {} of {}: {}\n", errorsGoToTerminal() ? "\a" : "", runner.number, runner.count,
             printable(what));
    }
}

bool TerminalSession::update(const Source& source) {
    m_session->note(source.status(), source.info());
    const SessionState state = m_session->state();
    announce(state);
    watchDisk(state.recorder);
    const bool desktopRefuses = std::getenv("XDG_CURRENT_DESKTOP") != nullptr &&
                                m_desktop.wait_for(Seconds{}) == std::future_status::ready &&
                                !m_desktop.get()->isKeeping();
    if (state.elapsed > Seconds{} && (!m_awake.isBlocking() || desktopRefuses) && !std::exchange(m_maySleep, true)) {
        tell(stderr,
             "ecgait-cli: warning: sleep cannot be blocked here, so keep the computer awake while it records\n");
    }
    const std::optional<std::string> line = typedLine();
    if (state.runner.phase == Phase::Waiting && (line || !m_waitsForOperator)) {
        m_session->steer(&ProtocolRunner::resume);
    } else if (std::string_view name = trimmed(line ? *line : std::string_view());
               !m_hasProtocol && cutAt(name, " ") == "/trial") {
        m_session->steer([name](ProtocolRunner& runner) { runner.toggleFreeTrial(printable(trimmed(name))); });
        tell(stdout, "The trial has {}.\n", state.runner.freeTrial ? "ended" : "started");
    } else if (line) {
        m_session->addMarker(printable(trimmed(*line)));
    }
    return !m_hasProtocol || state.runner.phase != Phase::Done;
}

void TerminalSession::finish() {
    m_session->onEnd();
    for (SessionState state; !state.recorder.isAllSaved || state.isCounting;) {
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
        state = m_session->state();
        m_refuges.checkHope(state.recorder);
        announce(state);
        watchDisk(state.recorder);
    }
    if (m_disk.savedUntil == Seconds{}) {
        std::filesystem::remove(m_disk.path);
        throw Error("no samples arrived, so nothing was recorded");
    }
    tell(stdout, "Saved {:.1f} s in {}\n", m_disk.savedUntil.count(), printable(m_disk.path.string()));
}

} // namespace ecgait::cli
