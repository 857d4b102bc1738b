#include "ble/link.h"

#include "ble/link_support.h"

namespace ecgait {
namespace {

constexpr int mostFirstAttempts = 3;
constexpr int mostDoublings = 3;

} // namespace

Link::Link(TransportMaker makeTransport, BeltOptions options, bool essential)
    : m_makeTransport(std::move(makeTransport)), m_options(std::move(options)), m_mayGiveUp(essential) {
    m_pause.setSingleShot(true);
    connect(&m_pause, &QTimer::timeout, this, &Link::start);
}

void Link::start() {
    m_connection = std::make_unique<Connection>(m_makeTransport(), m_options);
    Connection* connection = m_connection.get();
    connect(connection, &Connection::reacted, this, &Link::reacted);
    connect(connection, &Connection::progressed, this, &Link::onProgress);
    connect(connection, &Connection::waiting, this, [this] { Q_EMIT problemChanged("linked, and waiting for data"); });
    connect(connection, &Connection::failed, this, &Link::onFailure);
    connect(connection, &Connection::closed, this, &Link::onClosed, Qt::QueuedConnection);
    connect(connection, &Connection::flowing, this, [this] {
        logLink("data flows");
        m_mayGiveUp = false;
        m_failures = 0;
        Q_EMIT problemChanged({});
    });
    connection->open();
}

void Link::stop() {
    if (std::exchange(m_stopping, true)) {
        return;
    }
    m_pause.stop();
    if (m_connection) {
        m_connection->close();
    } else {
        Q_EMIT ended();
    }
}

void Link::onProgress(const std::string& step) {
    logLink(step);
    if (m_failures == 0 && !m_stopping) { // otherwise the cause says more
        Q_EMIT problemChanged(step);
    }
}

void Link::onFailure(const Failure& failure) {
    logLink(failure.cause);
    Q_EMIT interrupted();
    const bool repeated = ++m_failures >= mostFirstAttempts;
    const bool restartMayHelp = repeated && !failure.lasting && m_connection->isWireless();
    const std::string cause = failure.cause + (restartMayHelp ? "; failing that, switch Bluetooth off and on" : "");
    if (m_mayGiveUp && (failure.lasting || repeated)) {
        m_stopping = true;
        Q_EMIT problemChanged(cause);
        Q_EMIT gaveUp();
    } else {
        Q_EMIT problemChanged("reconnecting, as " + cause);
    }
}

void Link::onClosed() {
    m_connection.reset();
    if (m_stopping) {
        Q_EMIT ended();
    } else {
        m_pause.start(forTimer(m_options.times.retry * (1 << std::clamp(m_failures - 1, 0, mostDoublings))));
    }
}

} // namespace ecgait
