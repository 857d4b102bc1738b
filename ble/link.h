#pragma once
#include "ble/connection.h"

namespace ecgait {

/// Keeps a device connected, with one connection after another.
class Link : public QObject {
    Q_OBJECT

public:
    using TransportMaker = std::function<std::unique_ptr<Transport>()>;

    /// Until the first data, an `essential` link gives up when trying seems futile. After it none ever does, as a
    /// recording may be at stake.
    Link(TransportMaker makeTransport, BeltOptions options, bool essential);

    void start();
    /// Ends in `ended`.
    void stop();

Q_SIGNALS:
    /// Empty when data flows.
    void problemChanged(const std::string& problem);
    void reacted(const ecgait::DecodedMessage& message);
    void interrupted();
    void gaveUp();
    /// Once, after `stop` or `gaveUp`.
    void ended();

private:
    void onProgress(const std::string& step);
    void onFailure(const Failure& failure);
    void onClosed();

    TransportMaker m_makeTransport;
    BeltOptions m_options;
    bool m_mayGiveUp;
    bool m_stopping = false;
    int m_failures = 0; // in a row
    std::unique_ptr<Connection> m_connection;
    QTimer m_pause;
};

} // namespace ecgait
