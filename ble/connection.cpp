#include "ble/connection.h"

#include "ble/link_support.h"

#include <fmt/core.h>

namespace ecgait {

Connection::Connection(std::unique_ptr<Transport> transport, BeltOptions options)
    : m_transport(std::move(transport)), m_options(std::move(options)) {
    const auto on = [this](auto signal, auto slot) {
        connect(m_transport.get(), signal, this, slot, Qt::QueuedConnection);
    };
    on(&Transport::progressed, &Connection::progressed);
    on(&Transport::learned, &Connection::reacted);
    on(&Transport::opened, &Connection::onOpened);
    on(&Transport::received, &Connection::onBytes);
    on(&Transport::refused, &Connection::fail);
    on(&Transport::closed, &Connection::finish);
    on(&Transport::identified, [this](const DeviceKind& kind) {
        m_protocol = kind.protocol(m_options);
        m_isTreadmill = kind.isTreadmill;
        Q_EMIT reacted({.kind = kind.key});
    });
    on(&Transport::lost, [this](const Failure& failure) {
        fail(failure);
        release(); // no stop command can be answered
    });
    m_answer.setInterval(forTimer(m_options.times.answer));
    connect(&m_answer, &QTimer::timeout, this, &Connection::onSilence);
    connect(&m_watchdog, &QTimer::timeout, this, &Connection::watch);
}

template <typename Call> void Connection::talk(Call call) {
    DecodedMessage message;
    call(message);
    if (!message.command.empty()) {
        logLink("writing " + QByteArray::fromStdString(message.command).toHex(' ').toStdString());
        m_transport->write(message.command);
        m_answer.start();
    }
    if (m_stage < Stage::Ending) {
        note(message);
        Q_EMIT reacted(message);
    }
    if (message.failure) {
        fail(*message.failure);
    }
    if (m_stage == Stage::Ending && !m_protocol->isWaiting()) {
        release();
    }
}

void Connection::onOpened() {
    if (m_stage != Stage::Opening) {
        return;
    }
    m_stage = Stage::Running;
    m_openedAt = m_lastBytes = hostTime();
    m_watchdog.start(forTimer(m_options.times.stall / 10.0));
    if (!m_flowing) {
        Q_EMIT waiting();
    }
    talk([this](DecodedMessage& message) { m_protocol->begin(message); });
}

void Connection::onBytes(std::size_t channel, const QByteArray& bytes) {
    if (m_stage < Stage::Closing) {
        m_lastBytes = hostTime();
        m_firstBytes = m_firstBytes.value_or(m_lastBytes);
        m_byteCount += static_cast<std::size_t>(bytes.size());
        talk([&](DecodedMessage& message) { m_protocol->receive(channel, viewOf(bytes), message); });
    }
}

void Connection::onSilence() {
    if (m_stage == Stage::Closing) {
        finish();
    } else if (m_protocol->isWaiting()) {
        talk([this](DecodedMessage& message) { m_protocol->onSilence(message); });
    }
}

void Connection::note(DecodedMessage& message) {
    std::erase_if(message.packets, [this](const Packet& packet) { return !m_options.wants(packet.block.stream); });
    for (const Packet& packet : message.packets) {
        m_lastSamples[packet.block.stream] = hostTime();
    }
    m_rejected += message.rejected;
    const bool flows = message.treadmill || m_lastSamples.contains(m_options.only.value_or(Stream::Ecg));
    if (flows && !std::exchange(m_flowing, true)) {
        Q_EMIT flowing();
    }
}

void Connection::watch() {
    constexpr std::size_t moreThanAnswers = 200;
    const Seconds now = hostTime();
    const LinkTimes& times = m_options.times;
    const auto hasStalled = [&](const auto& stream) { return now - stream.second > times.stall; };
    if (m_isTreadmill) {
        if (now - m_lastBytes > times.firstSample) { // some say nothing while they stand
            fail({"it sends no speed"});
        }
    } else if (m_flowing) {
        if (std::ranges::any_of(m_lastSamples, hasStalled)) {
            fail({"its samples have stopped"});
        }
    } else if (m_lastSamples.empty() && m_byteCount > moreThanAnswers && now - *m_firstBytes > times.stall &&
               !m_protocol->isWaiting()) {
        fail({"bytes arrive, but not the samples asked for: check the baud rate, and that the board sends the open "
              "protocol, or lines of \"ecg\" or \"ecg,x,y,z\"",
              true});
    } else if (now - m_openedAt > times.firstSample) {
        fail({"it sends no samples: check that it is switched on and worn"});
    }
}

void Connection::fail(const Failure& failure) {
    if (m_stage < Stage::Ending) {
        Q_EMIT failed(failure);
        close();
    }
}

void Connection::close() {
    m_watchdog.stop();
    if (m_stage == Stage::Opening) {
        release();
    } else if (m_stage == Stage::Running) {
        // Each stop awaits its answer: Qt drops what it has not yet written when it disconnects.
        m_stage = Stage::Ending;
        logLink(fmt::format("closing after {:.1f} s, {} bytes and {} rejected frames",
                            (hostTime() - m_openedAt).count(), m_byteCount, m_rejected));
        talk([this](DecodedMessage& message) { m_protocol->end(message); });
    }
}

void Connection::release() {
    if (m_stage < Stage::Closing) {
        m_stage = Stage::Closing;
        m_answer.start();
        m_transport->close();
    }
}

void Connection::finish() {
    m_answer.stop();
    if (std::exchange(m_stage, Stage::Closed) != Stage::Closed) {
        Q_EMIT closed();
    }
}

} // namespace ecgait
