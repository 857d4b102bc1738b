#pragma once
#include "ble/transport.h"

#include <QTimer>

#include <map>

namespace ecgait {

/// One connection from its start to its end: it holds the device's protocol over a transport, watches that data keeps
/// coming, and stops the streams before it lets go.
class Connection : public QObject {
    Q_OBJECT

public:
    Connection(std::unique_ptr<Transport> transport, BeltOptions options);

    [[nodiscard]] bool isWireless() const { return m_transport->isWireless(); }
    void open() { m_transport->open(); }
    /// Ends in `closed` within a few seconds, whatever the device does.
    void close();

Q_SIGNALS:
    void progressed(const std::string& step);
    /// The device is linked, but has sent no data yet.
    void waiting();
    /// Once, with the first data.
    void flowing();
    void reacted(const ecgait::DecodedMessage& message);
    /// At most once; it then closes by itself.
    void failed(const ecgait::Failure& failure);
    void closed();

private:
    enum class Stage : std::uint8_t { Opening, Running, Ending, Closing, Closed };

    template <typename Call> void talk(Call call);
    void onOpened();
    void onBytes(std::size_t channel, const QByteArray& bytes);
    void onSilence();
    void note(DecodedMessage& message);
    void watch();
    void fail(const Failure& failure);
    void release();
    void finish();

    std::unique_ptr<Transport> m_transport;
    BeltOptions m_options;
    std::unique_ptr<DeviceProtocol> m_protocol;
    bool m_isTreadmill = false;
    Stage m_stage = Stage::Opening;
    QTimer m_answer;
    QTimer m_watchdog;

    Seconds m_openedAt{};
    std::map<Stream, Seconds> m_lastSamples;
    std::optional<Seconds> m_firstBytes;
    Seconds m_lastBytes{};
    std::size_t m_byteCount = 0;
    std::size_t m_rejected = 0;
    bool m_flowing = false;
};

} // namespace ecgait
