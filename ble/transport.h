#pragma once
#include "core/sources/belts/device_kinds.h"

#include <QObject>

namespace ecgait {

/// One attempt to exchange bytes with a device. Any signal may come from within any call, so queue them.
class Transport : public QObject {
    Q_OBJECT

public:
    [[nodiscard]] virtual bool isWireless() const = 0;
    virtual void open() = 0;
    virtual void write(std::string_view bytes) = 0;
    /// Ends in `closed`, unless the system does not answer.
    virtual void close() = 0;

Q_SIGNALS:
    void progressed(const std::string& step);
    /// Comes before any bytes.
    void identified(const ecgait::DeviceKind& kind);
    void opened();
    void received(std::size_t channel, const QByteArray& bytes);
    /// What the device tells outside its protocol.
    void learned(const ecgait::DecodedMessage& metadata);
    /// Nothing more can be written.
    void lost(const ecgait::Failure& failure);
    /// The device has turned a write down, but the link is up.
    void refused(const ecgait::Failure& failure);
    void closed();
};

} // namespace ecgait
