#include "ble/doctor.h"

#include "ble/bluez.h"
#include "ble/device_thread.h"
#include "ble/serial_transport.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <QDir>
#include <QFile>

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

/// `how` is "hard" or "soft".
bool isRadioBlocked(const QString& sysfs, const char* how) {
    const QDir folder(sysfs + "/class/rfkill");
    const auto value = [&](const QString& radio, const char* key) {
        QFile file(folder.filePath(radio + '/' + key));
        return file.open(QIODevice::ReadOnly) ? file.readLine(64).trimmed() : QByteArray();
    };
    return std::ranges::any_of(folder.entryList({"rfkill*"}), [&](const QString& radio) {
        return value(radio, "type") == "bluetooth" && value(radio, how) == "1";
    });
}

void checkBluetooth(const SourceAddress& belt, const QString& sysfs, std::vector<Finding>& findings) {
    std::vector<Adapter> adapters;
    Finding service{"service", true, "the Bluetooth service (BlueZ) is running"};
    try {
        adapters = allAdapters();
    } catch (const Error& error) {
        service = {"service", false, error.what()};
    }
    const auto powered = std::ranges::find_if(adapters, &Adapter::isPowered);
    const bool isOn = powered != adapters.end();
    const bool hasAdapter =
        !adapters.empty() || (!service.isFine && !QDir(sysfs + "/class/bluetooth").entryList({"hci*"}).isEmpty());
    findings.push_back({"adapter", hasAdapter, hasAdapter ? "there is a Bluetooth adapter" : noAdapterText});
    // Some laptops hide the adapter while it is blocked. With one that works, another's block does not matter.
    if (!isOn && isRadioBlocked(sysfs, "hard")) {
        findings.push_back(
            {"blocked", false,
             "Bluetooth is blocked by a switch or key on the computer, or in its firmware's settings: release that"});
    } else if (!isOn && isRadioBlocked(sysfs, "soft")) {
        findings.push_back(
            {"blocked", false, "Bluetooth is blocked: leave flight mode, or run \"rfkill unblock bluetooth\""});
    } else if (hasAdapter) {
        findings.push_back({"blocked", true, "Bluetooth is not blocked"});
    }
    findings.push_back(service);
    if (!adapters.empty()) {
        findings.push_back({"power", isOn, isOn ? "Bluetooth is on" : bluetoothOffText});
    }
    if (isOn && belt.kind == SourceAddress::Kind::Bluetooth) {
        const bool isPaired = stateOf(*powered, QBluetoothAddress(QString::fromStdString(belt.target))).isPaired;
        findings.push_back({"pairing", true,
                            belt.target + (isPaired ? " is paired with this computer"
                                                    : " is not paired; ecgait pairs it if it asks for that")});
    }
}

Finding findingOfPort(const std::string& port) {
    const std::string problem = whyNotAllowed(port);
    return {"serial-port", problem.empty(),
            fmt::format("{}: {}", printable(port), problem.empty() ? "you may open this serial port" : problem)};
}

} // namespace

std::vector<Finding> checkSetUp(const SourceAddress& belt, const std::string& sysfs) {
    if (belt.kind == SourceAddress::Kind::Serial) {
        return {findingOfPort(belt.target)};
    }
    std::vector<Finding> findings;
    std::vector<FoundDevice> ports;
    DeviceThread(false).run([&] {
        checkBluetooth(belt, QString::fromStdString(sysfs), findings);
        ports = usbSerialPorts();
    });
    if (belt.kind == SourceAddress::Kind::Bluetooth) {
        return findings;
    }
    for (const FoundDevice& port : ports) {
        findings.push_back(findingOfPort(port.address.target));
    }
    if (ports.empty()) {
        findings.push_back({"serial-port", true, "no USB serial port is plugged in; only a wired board needs one"});
    }
    return findings;
}

} // namespace ecgait
