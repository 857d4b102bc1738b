#include "ble/serial_transport.h"

#include "core/signal/remedy.h"
#include "core/signal/text.h"
#include "core/sources/belts/serial_bridge.h"

#include <QFileInfo>

#include <fmt/core.h>

namespace ecgait {
namespace {

QString pathOf(const QString& port) { return port.contains('/') ? QFileInfo(port).absoluteFilePath() : "/dev/" + port; }

} // namespace

SerialTransport::SerialTransport(const std::string& port, int baud)
    : m_path(pathOf(QString::fromStdString(port))), m_port(m_path) {
    m_port.setBaudRate(baud);
}

void SerialTransport::open() {
    if (!m_port.open(QIODevice::ReadWrite)) {
        Q_EMIT lost(whyNotOpen());
        return;
    }
    connect(&m_port, &QSerialPort::readyRead, this, [this] { Q_EMIT received(0, m_port.readAll()); });
    connect(&m_port, &QSerialPort::errorOccurred, this, [this](QSerialPort::SerialPortError error) {
        if (error != QSerialPort::NoError) {
            Q_EMIT lost({"the port has gone: check the cable"});
        }
    });
    Q_EMIT identified({.protocol = byteStreamProtocol});
    Q_EMIT opened();
}

Failure SerialTransport::whyNotOpen() const {
    const QFileInfo file(m_path);
    if (!file.exists()) {
        return {"there is no such port: plug the board in" + wordsFor(Remedy::ListPorts), true};
    }
    if (!file.isReadable() || !file.isWritable()) {
        const bool hasOwnGroup = file.groupId() != 0 && !file.group().isEmpty();
        return {fmt::format("there is no permission for the port: run \"sudo adduser $USER {}\", and log in again",
                            hasOwnGroup ? printable(file.group().toStdString()) : "dialout"),
                true};
    }
    if (m_port.error() == QSerialPort::PermissionError) { // also Qt's word for a lock
        return {"another program is using the port: close it, such as a serial monitor"};
    }
    return {fmt::format("it does not work as a serial port at {} baud ({})", m_port.baudRate(),
                        printable(m_port.errorString().toStdString())),
            true};
}

void SerialTransport::write(std::string_view bytes) { m_port.write(bytes.data(), static_cast<qint64>(bytes.size())); }

void SerialTransport::close() {
    m_port.disconnect(this);
    if (m_port.isOpen()) {
        m_port.close();
    }
    Q_EMIT closed();
}

} // namespace ecgait
