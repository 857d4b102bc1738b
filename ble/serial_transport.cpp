#include "ble/serial_transport.h"

#include "core/signal/remedy.h"
#include "core/signal/text.h"

#include <QFileInfo>
#include <QSerialPortInfo>

#include <fmt/core.h>

namespace ecgait {
namespace {

QString pathOfPort(const std::string& port) {
    const QString name = QString::fromStdString(port);
    return name.contains('/') ? QFileInfo(name).absoluteFilePath() : "/dev/" + name;
}

} // namespace

SerialTransport::SerialTransport(const std::string& port, int baud, EventSink sink)
    : QueuedTransport(std::move(sink)), m_name(port), m_port(pathOfPort(port)) {
    m_port.setBaudRate(baud);
}

void SerialTransport::open() {
    if (!m_port.open(QIODevice::ReadWrite)) {
        reportLoss(whyNotOpen());
        return;
    }
    connect(&m_port, &QSerialPort::readyRead, this, [this] {
        constexpr qint64 mostInOneEvent = 4096; // a capture's lines are bounded
        while (m_port.bytesAvailable() > 0) {
            report({LinkEvent::Kind::Received, m_port.read(mostInOneEvent).toStdString()});
        }
    });
    connect(&m_port, &QSerialPort::errorOccurred, this, [this](QSerialPort::SerialPortError error) {
        if (error != QSerialPort::NoError) {
            m_port.disconnect(this);
            reportLoss({"the port has gone: check the cable"});
        }
    });
    report({LinkEvent::Kind::Identified, std::string(serialPortKey)});
    report({LinkEvent::Kind::Opened});
}

Failure SerialTransport::whyNotOpen() const {
    if (const std::string cause = whyNotAllowed(m_name); !cause.empty()) {
        return {cause, true};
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
    report({LinkEvent::Kind::Closed});
}

std::vector<FoundDevice> usbSerialPorts() {
    std::vector<FoundDevice> ports;
    for (const QSerialPortInfo& port : QSerialPortInfo::availablePorts()) {
        if (port.hasVendorIdentifier()) { // Linux lists dozens of built-in ports that do not exist
            ports.push_back({{SourceAddress::Kind::Serial, port.systemLocation().toStdString()},
                             printable(port.description().toStdString())});
        }
    }
    return ports;
}

std::string whyNotAllowed(const std::string& port) {
    const QFileInfo file(pathOfPort(port));
    if (!file.exists()) {
        return "there is no such port: plug the board in" + wordsFor(Remedy::ListPorts);
    }
    if (!file.isReadable() || !file.isWritable()) {
        const bool hasOwnGroup = file.groupId() != 0 && !file.group().isEmpty();
        return fmt::format("there is no permission for the port: run \"sudo usermod -aG {} $USER\", and log in again",
                           hasOwnGroup ? printable(file.group().toStdString()) : "dialout");
    }
    return {};
}

} // namespace ecgait
