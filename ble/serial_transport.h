#pragma once
#include "ble/transport.h"

#include <QSerialPort>

namespace ecgait {

class SerialTransport : public Transport {
public:
    /// `port` is a path, or a name under /dev.
    SerialTransport(const std::string& port, int baud);

    [[nodiscard]] bool isWireless() const override { return false; }
    void open() override;
    void write(std::string_view bytes) override;
    void close() override;

private:
    [[nodiscard]] Failure whyNotOpen() const;

    QString m_path;
    QSerialPort m_port;
};

} // namespace ecgait
