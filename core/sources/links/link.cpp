#include "core/sources/links/link.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace ecgait {

Link::Link(Role role, const LinkTimes& times, TransportMaker makeTransport, Listener listener)
    : m_role(role), m_times(times), m_makeTransport(std::move(makeTransport)), m_listener(std::move(listener)) {}

void Link::tick(Seconds now) {
    // If this program has stood still, the silence was its own, and the samples are waiting to be read.
    constexpr Seconds standstill{2.0};
    m_watchFrom = now - std::exchange(m_lastTick, now) > standstill ? now + m_times.answer : m_watchFrom;
    m_now = now;
    if (!m_transport) {
        if (!m_stopping && now >= m_nextAttempt) {
            m_connection = {};
            m_transport = m_makeTransport(m_role, m_role != Role::Belt && m_misses > 0);
            m_transport->open();
        }
        return;
    }
    if (m_connection.stage == Stage::Closing && now >= m_connection.answerDue) {
        take({LinkEvent::Kind::Closed}, now);
    } else if (m_connection.stage < Stage::Closing && m_connection.isWaiting && now >= m_connection.answerDue) {
        m_connection.answerDue = now + m_times.answer;
        talk({LinkEvent::Kind::Silence});
    }
    if (m_connection.stage == Stage::Running && now >= m_watchFrom) {
        watch();
    } else if (m_connection.stage == Stage::Closed) {
        m_transport.reset();
        m_misses = m_connection.flows ? 0 : m_misses + 1;
        m_nextAttempt = now + pause();
    }
}

/// Searching delays the packets of the other links, so an absent device is looked for ever more rarely.
Seconds Link::pause() const {
    if (m_role == Role::Belt) {
        return m_times.retry * (1 << std::clamp(m_failures - 1, 0, 3));
    }
    const int mostDoublings = m_role == Role::Treadmill ? 6 : 4;
    return m_times.retry * (m_misses == 0 ? 1 : 1 << std::min(m_misses + 2, mostDoublings));
}

void Link::take(LinkEvent event, Seconds now) {
    using Kind = LinkEvent::Kind;
    m_now = now;
    Connection& link = m_connection;
    if (!m_transport || link.stage == Stage::Closed || (event.kind == Kind::Opened && link.stage != Stage::Opening)) {
        return;
    }
    if (event.kind == Kind::Received) {
        link.lastBytes = now;
        link.firstBytes = link.firstBytes.value_or(now);
        link.byteCount += event.text.size();
        talk(std::move(event));
    } else if (event.kind == Kind::Opened) {
        link.stage = Stage::Running;
        link.openedAt = link.lastBytes = now;
        if (!link.flows && !isOnLeg(m_role)) {
            tell({Kind::Status, "linked, and waiting for data"});
        }
        talk(std::move(event));
    } else {
        tell(event);
        if (event.kind == Kind::Step && m_role == Role::Belt && m_failures == 0 && !m_stopping) {
            tell({Kind::Status, event.text}); // after a failure, its cause says more
        } else if (event.kind == Kind::Refused) {
            fail({event.text, event.number != 0});
        } else if (event.kind == Kind::Lost) {
            link.stage = link.stage == Stage::Running ? Stage::Opening : link.stage; // no stop can be answered
            fail({event.text, event.number != 0});
            release();
        } else if (event.kind == Kind::Closed) {
            link.stage = Stage::Closed;
        }
    }
}

void Link::stop(Seconds now) {
    m_now = now;
    if (!std::exchange(m_stopping, true) && m_transport) {
        close();
    }
}

Reaction Link::tell(LinkEvent event) {
    event.role = m_role;
    event.time = m_now;
    return m_listener(event);
}

void Link::talk(LinkEvent event) {
    const Reaction reaction = tell(std::move(event));
    Connection& link = m_connection;
    if (link.stage >= Stage::Closing) {
        return;
    }
    link.isWaiting = reaction.isWaiting;
    link.rejected += reaction.rejected;
    for (const Stream stream : reaction.arrived) {
        link.lastSamples[stream] = m_now;
    }
    if (reaction.lacksAcceleration) {
        link.lastSamples.erase(Stream::Acceleration); // its silence is explained, and no reason to drop the ECG
    }
    if (!reaction.command.empty()) {
        tell({LinkEvent::Kind::Wrote, reaction.command});
        m_transport->write(reaction.command);
        link.answerDue = m_now + m_times.answer;
    }
    if (reaction.flows && link.stage < Stage::Ending && !std::exchange(link.flows, true)) {
        m_hasFlowed = true;
        m_failures = 0;
        tell({LinkEvent::Kind::Status});
    }
    if (reaction.failure) {
        fail(*reaction.failure);
    }
    if (link.stage == Stage::Ending && !link.isWaiting) {
        release();
    }
}

void Link::watch() {
    constexpr std::size_t moreThanAnswers = 200;
    const Connection& link = m_connection;
    const auto hasStalled = [&](const auto& stream) { return m_now - stream.second > m_times.stall; };
    if (m_role == Role::Treadmill) {
        if (m_now - link.lastBytes > m_times.firstSample) { // some say nothing while they stand
            fail({"it sends no speed"});
        }
    } else if (link.flows) {
        if (std::ranges::any_of(link.lastSamples, hasStalled)) {
            fail({"its samples have stopped"});
        }
    } else if (link.lastSamples.empty() && link.byteCount > moreThanAnswers &&
               m_now - *link.firstBytes > m_times.stall && !link.isWaiting) {
        fail({"bytes arrive, but not the samples asked for: check the baud rate, and that the board sends the open "
              "protocol, or lines of \"ecg\" or \"ecg,x,y,z\"",
              true});
    } else if (m_now - link.openedAt > m_times.firstSample) {
        fail({"it sends no samples: check that it is switched on and worn"});
    }
}

void Link::fail(const Failure& failure) {
    constexpr int mostFirstAttempts = 3;
    if (m_connection.stage >= Stage::Ending) {
        return;
    }
    const bool repeated = ++m_failures >= mostFirstAttempts;
    const bool restartMayHelp = repeated && !failure.lasting && m_role == Role::Belt && m_transport->isWireless();
    const std::string cause = failure.cause + (restartMayHelp ? "; failing that, switch Bluetooth off and on" : "");
    if (m_role == Role::Belt && !m_hasFlowed && (failure.lasting || repeated)) {
        m_stopping = true;
        tell({LinkEvent::Kind::Status, cause});
        tell({LinkEvent::Kind::GaveUp});
    } else {
        tell({LinkEvent::Kind::Status, "reconnecting, as " + cause});
    }
    close();
}

void Link::close() {
    if (m_connection.stage == Stage::Opening) {
        release();
    } else if (m_connection.stage == Stage::Running) {
        // Each stop awaits its answer: Qt drops what it has not yet written when it disconnects.
        m_connection.stage = Stage::Ending;
        talk({LinkEvent::Kind::Ending});
    }
}

void Link::release() {
    Connection& link = m_connection;
    if (link.stage >= Stage::Closing) {
        return;
    }
    if (link.firstBytes) {
        tell({LinkEvent::Kind::Note, fmt::format("closing after {:.1f} s, {} bytes and {} rejected frames",
                                                 (m_now - *link.firstBytes).count(), link.byteCount, link.rejected)});
    }
    link.stage = Stage::Closing;
    link.answerDue = m_now + m_times.answer;
    m_transport->close();
}

} // namespace ecgait
