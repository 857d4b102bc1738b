#include "app/cli/terminal_session.h"

#include "app/cli/telling.h"
#include "app/cli/terminal.h"
#include "core/files/output_file.h"
#include "core/study/json/analysis_json.h"

#include <fmt/core.h>
#include <fmt/format.h>

namespace ecgait::cli {
TerminalSession::TerminalSession(const SessionPlan& plan, WorkerPool& pool, Teller teller)
    : m_tell(teller), m_hasProtocol(!plan.protocol.stages.empty()),
      m_waitsForOperator(inputIsTerminal() && !plan.source.simulated),
      m_session(std::make_shared<LiveSession>(plan, pool)),
      m_desktop(std::async(std::launch::async, [] { return std::make_shared<ScreenKeeper>(); })), m_refuges(plan.path),
      m_disk{.path = plan.path} {
    if (inputIsTerminal()) {
        m_tell(
            {}, {},
            fmt::format("Enter drops a marker, with any text typed before it. {}Ctrl+C ends the recording.",
                        m_hasProtocol ? "/end ends a stage. " : "/trial NAME starts a trial, and /trial stops it. "));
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
        m_tell("result", resultToJson(rows[m_finalRows]), "Result  " + inWords(rows[m_finalRows]));
    }
    for (m_rows = std::max(m_rows, m_finalRows); m_rows < rows.size() && rows[m_rows].counts; ++m_rows) {
        m_tell("provisional", resultToJson(rows[m_rows]), "Provisional  " + inWords(rows[m_rows]));
    }
    for (; m_markers < state.metadata.markers.size(); ++m_markers) {
        const Marker& marker = state.metadata.markers[m_markers];
        m_tell("marker", {{"time_s", timeToJson(marker.time)}, {"text", marker.text}}, {});
    }
    for (; m_asked < rows.size(); ++m_asked) {
        for (const auto& [name, value] : rows[m_asked].trial.columns) {
            if (value.empty() && !rows[m_asked].trial.isDiscarded) {
                m_tell("ask", {{"trial", rows[m_asked].trial.name}, {"name", name}},
                       printable(fmt::format("For {}, type /set {}=VALUE", rows[m_asked].trial.name, name)));
            }
        }
    }
    if (std::exchange(m_announced, state.runner.changes) != state.runner.changes) {
        announceStage(state);
    }
}

void TerminalSession::announceStage(const SessionState& state) {
    const RunnerState& runner = state.runner;
    const Stage& stage = runner.stage;
    if (runner.phase == Phase::Done) {
        m_tell("stage",
               {{"time_s", timeToJson(state.elapsed)},
                {"phase", runner.freeTrial ? "trial" : "done"},
                {"name", textOrNull(runner.freeTrial.value_or(Trial()).name)}},
               {});
        return;
    }
    const bool isEndless = runner.phase == Phase::Trial && stage.length >= Stage::endless;
    const std::string awaited =
        runner.isPaused ? "paused, as the belt was silent; " + stage.trial.name + " starts again" : stage.waitFor;
    const std::string what =
        runner.phase == Phase::Waiting
            ? awaited + (m_waitsForOperator ? ", then press Enter" : "")
            : fmt::format("{} {}{}{}", runner.phase == Phase::Trial ? "now" : "change to", stage.trial.name,
                          isEndless ? "" : fmt::format(", {:.0f} s", runner.left.count()),
                          stage.until.text().empty() ? "" : ", until " + stage.until.text());
    constexpr std::array phases{"waiting", "changing", "trial"};
    m_tell("stage",
           {{"time_s", timeToJson(state.elapsed - runner.passed)},
            {"phase", phases.at(static_cast<std::size_t>(runner.phase))},
            {"name", stage.trial.name},
            {"number", runner.number},
            {"speed_kmh", orNull(stage.trial.speedKmh)},
            {"incline_percent", orNull(stage.trial.inclinePercent)}},
           fmt::format("{}Stage {} of {}: {}", errorsGoToTerminal() ? "\a" : "", runner.number, runner.count,
                       printable(what)));
}

bool TerminalSession::update(const LiveChain& chain) {
    m_session->note(chain.status(), chain.source().info());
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
    if (state.runner.phase == Phase::Waiting && !m_waitsForOperator) {
        m_session->steer(&ProtocolRunner::resume);
    }
    const bool awaitsValues =
        inputIsTerminal() && !state.results.empty() && !state.results.back().trial.isDiscarded &&
        std::ranges::any_of(state.results.back().trial.columns, [](const auto& each) { return each.second.empty(); });
    return !m_hasProtocol || state.runner.phase != Phase::Done || awaitsValues;
}

void TerminalSession::take(std::string_view line) {
    const RunnerState runner = m_session->state().runner;
    std::string_view rest = trimmed(line);
    const std::string_view command = cutAt(rest, " ");
    if (command == "/set") {
        setValue(rest);
    } else if (runner.phase == Phase::Waiting && m_waitsForOperator) {
        m_session->steer(&ProtocolRunner::resume);
    } else if (m_hasProtocol && command == "/end") {
        m_session->steer(&ProtocolRunner::endStage);
    } else if (!m_hasProtocol && command == "/trial") {
        m_session->steer([rest](ProtocolRunner& steered) { steered.toggleFreeTrial(printable(trimmed(rest))); });
        m_tell({}, {}, runner.freeTrial ? "The trial has ended." : "The trial has started.");
    } else {
        m_session->addMarker(printable(trimmed(line)));
    }
}

void TerminalSession::setValue(std::string_view nameAndValue) {
    const std::string name = printable(trimmed(cutAt(nameAndValue, "=")));
    const std::string value = printable(trimmed(nameAndValue));
    const std::size_t ended = m_session->state().results.size();
    if (ended == 0 || name.empty() || value.empty()) {
        tell(stderr,
             "ecgait-cli: warning: /set NAME=VALUE is for the trial that has ended last, and nothing was set\n");
        return;
    }
    m_session->steer([&](ProtocolRunner& runner) {
        OwnColumns& columns = runner.trials().at(ended - 1).columns;
        const auto known =
            std::ranges::find(columns, lowered(name), [](const auto& each) { return lowered(each.first); });
        columns[known == columns.end() ? name : known->first] = value;
    });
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
    m_tell("saved", {{"duration_s", timeToJson(m_disk.savedUntil)}, {"file", m_disk.path.string()}},
           fmt::format("Saved {:.1f} s in {}", m_disk.savedUntil.count(), printable(m_disk.path.string())));
}

} // namespace ecgait::cli
