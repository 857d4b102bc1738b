#pragma once

#include "app/cli/commands.h"
#include "app/cli/telling.h"
#include "app/common/platform/platform.h"
#include "app/common/platform/screen_keeper.h"
#include "app/common/refuges.h"
#include "core/session/live_chain.h"
#include "core/session/live_session.h"

#include <future>

namespace ecgait::cli {

/// A recording run from the terminal: it announces stages and trials, and takes markers and answers from the keyboard.
class TerminalSession {
public:
    TerminalSession(const SessionPlan& plan, WorkerPool& pool, Teller teller);

    [[nodiscard]] std::shared_ptr<LiveSession> session() const { return m_session; }
    /// Returns false once the protocol is done.
    bool update(const LiveChain& chain);
    /// A line of standard input: a marker, an answer or a command.
    void take(std::string_view line);
    /// Waits for the last writes and rows. Throws `Error` if some of the recording could not be saved anywhere.
    void finish();

private:
    void announce(const SessionState& state);
    void announceStage(const SessionState& state);
    void setValue(std::string_view nameAndValue);
    void watchDisk(const RecorderState& recorder);

    Teller m_tell;
    bool m_hasProtocol;
    bool m_waitsForOperator;
    std::shared_ptr<LiveSession> m_session;
    SleepBlocker m_awake;
    std::shared_future<std::shared_ptr<ScreenKeeper>> m_desktop; // which may take seconds to answer
    bool m_maySleep = false;
    std::size_t m_announced = 0;
    std::size_t m_markers = 0;
    std::size_t m_asked = 0;
    std::size_t m_rows = 0;
    std::size_t m_finalRows = 0;
    Refuges m_refuges;
    RecorderState m_disk;
};

} // namespace ecgait::cli
