#include "app/window/belt_picker.h"

#include "app/window/background.h"
#include "app/window/dialogs.h"
#include "app/window/preferences.h"
#include "ble/belt_source.h"
#include "ble/doctor.h"
#include "ble/scanner.h"
#include "core/files/output_file.h"
#include "core/session/lsl/streams.h"
#include "core/signal/error.h"
#include "core/signal/text.h"
#include "widgets/controls/labels.h"

#include <QAction>

namespace ecgait {
namespace {

QVariantMap toStored(const BeltChoice& choice) {
    const BeltOptions& options = choice.options;
    const auto number = [](double value) { return value > 0.0 ? QString::number(value, 'g', 12) : QString(""); };
    QVariantMap stored{{"source", toQt(choice.address.text())},
                       {"name", toQt(choice.name)},
                       {"streams", toQt(options.streamsInWords())},
                       {"treadmill", toQt(options.treadmill)},
                       {"treadmill-units", toQt(options.treadmillUnits.text())},
                       {"bridge-service", toQt(options.bridgeService)},
                       {"baud", options.baud},
                       {"rate", number(options.lineRate.value_or(Hertz()).count())},
                       {"counts-per-mv", number(options.countsPerMillivolt.value_or(0.0))},
                       {"counts-per-g", number(options.countsPerG.value_or(0.0))}};
    for (const Place place : legPlaces) {
        const auto sensor = options.sensors.find(place);
        stored[toQt(keyOf(place))] = toQt(sensor == options.sensors.end() ? "" : sensor->second.text());
    }
    return stored;
}

/// The dialog shows all of it before it is used, so what makes no sense is simply left out.
BeltChoice fromStored(const QVariantMap& stored) {
    const auto text = [&](std::string_view key) { return stored[toQt(key)].toString().toStdString(); };
    BeltChoice choice{{}, printable(text("name")), {}};
    BeltOptions& options = choice.options;
    if (text("streams") == "ecg" || text("streams") == "accelerometer") {
        options.setStreams(text("streams"));
    }
    options.baud = stored["baud"].toInt() > 0 ? stored["baud"].toInt() : options.baud;
    options.lineRate = Hertz(toNumber(text("rate")).value_or(0.0));
    options.countsPerMillivolt = toNumber(text("counts-per-mv"));
    options.countsPerG = toNumber(text("counts-per-g"));
    try {
        choice.address = SourceAddress::parse(text("source"));
        options.treadmill = text("treadmill").empty() ? "" : bluetoothAddress(text("treadmill"));
        options.bridgeService = text("bridge-service").empty() ? "" : longUuid(text("bridge-service"));
        options.treadmillUnits = TreadmillUnits::parse(text("treadmill-units"));
        for (const Place place : legPlaces) {
            if (!text(keyOf(place)).empty()) {
                options.addSensor(std::string(keyOf(place)) + '=' + text(keyOf(place)));
            }
        }
    } catch (const Error&) {
        return choice;
    }
    return choice;
}

/// The scan ends with the dialog, whichever way that goes.
class ScanningDialog : public DeviceDialog {
public:
    ScanningDialog(const BeltChoice& last, QWidget* parent) : DeviceDialog(last, parent) {
        const auto onResult = [this, mailbox = m_mailbox](const ScanResult& result) {
            mailbox->post([this, result] { showWithStreams(result); });
        };
        m_scanner = deletedThrough(runInBackground, std::make_unique<Scanner>(last.options, onResult));
        connect(this, &DeviceDialog::streamsAsked, this, [this](bool areWanted) {
            try {
                m_streamSearch = areWanted ? deletedThrough(runInBackground, std::make_unique<LslSearch>()) : nullptr;
            } catch (const Error& error) {
                showProblem(this, tr("Lab Streaming Layer"), toSentence(error.what()));
            }
        });
        connect(this, &DeviceDialog::checkAsked, this, [this](const SourceAddress& belt) {
            runInBackground([this, belt, mailbox = m_mailbox] {
                mailbox->post([this, findings = checkSetUp(belt)] { showFindings(findings); });
            });
        });
    }
    ~ScanningDialog() override { m_mailbox->close(); }

private:
    void showWithStreams(ScanResult result) {
        if (m_streamSearch) {
            std::ranges::move(m_streamSearch->devices(), std::inserter(result.devices, result.devices.begin()));
        }
        showScan(result);
    }

    std::shared_ptr<LslSearch> m_streamSearch;
    std::shared_ptr<Mailbox> m_mailbox = std::make_shared<Mailbox>(*this);
    std::shared_ptr<Scanner> m_scanner; // its end waits for BlueZ
};

} // namespace

BeltPicker::BeltPicker(Preferences& preferences, QWidget* window)
    : QObject(window), m_preferences(&preferences), m_window(window), m_action(new QAction(tr("&Belt…"), this)) {
    described(m_action, "belt", tr("Connect to a belt"));
    m_action->setShortcut(Qt::CTRL | Qt::Key_B);
    connect(m_action, &QAction::triggered, this, &BeltPicker::ask);
}

void BeltPicker::ask() {
    BeltChoice last = fromStored(m_preferences->belt());
    last.options.logsLink = m_logsLink;
    openDialog(new ScanningDialog(last, m_window), [this](const DeviceDialog& done) {
        const BeltChoice choice = done.choice();
        m_preferences->setBelt(toStored(choice));
        connectTo(choice);
    });
}

void BeltPicker::connectTo(const BeltChoice& choice) {
    m_latest = choice;
    Q_EMIT chosen(choice.address, choice.options);
}

void BeltPicker::offerToPairAgain() {
    const QString question = tr("The belt seems to have forgotten its pairing with this computer, as after a reset. "
                                "Remove the old pairing, and pair again?");
    askToConfirm(m_window, question, tr("Pair again"), [this] {
        BeltChoice again = m_latest;
        runInTurn([belt = again.address.target] { removePairing(belt); }); // the consent is for the belt alone
        again.options.capture = again.options.capture.empty() ? "" : unusedName(again.options.capture).string();
        connectTo(again);
    });
}

} // namespace ecgait
