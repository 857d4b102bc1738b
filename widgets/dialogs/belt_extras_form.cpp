#include "widgets/dialogs/belt_extras_form.h"

#include "core/sources/capture/capture_writer.h"
#include "widgets/controls/boxes.h"
#include "widgets/controls/described.h"
#include "widgets/controls/labels.h"

#include <QComboBox>
#include <QDateTime>
#include <QDir>
#include <QFormLayout>
#include <QGroupBox>

#include <algorithm>

namespace ecgait {

BeltExtrasForm::BeltExtrasForm(const BeltOptions& options)
    : m_privacy(paragraph(tr("A capture holds the person's ECG. Pass it on only with their consent."), "privacy")) {
    horizontalBox({{legsBox(options), 1}, {linkBox(), 1}}, this)->setContentsMargins({});
}

QWidget* BeltExtrasForm::legsBox(const BeltOptions& options) {
    auto* box = new QGroupBox(tr("Sensors on the legs"));
    auto* form = new QFormLayout(box);
    const QStringList labels{tr("Left t&high"), tr("Right th&igh"), tr("Left &foot"), tr("&Right foot")};
    for (const Place place : legPlaces) {
        auto* sensor = described(new QComboBox, toQt(keyOf(place)),
                                 tr("A Movesense or a home-built sensor that is worn there, turned any way"));
        sensor->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        sensor->addItem(tr("None"), QString());
        if (const auto last = options.sensors.find(place); last != options.sensors.end()) {
            const QString source = toQt(last->second.text());
            sensor->addItem(source, source);
            sensor->setCurrentIndex(1);
        }
        connect(sensor, &QComboBox::currentIndexChanged, this, &BeltExtrasForm::changed);
        form->addRow(labels[form->rowCount()], sensor);
        m_sensors[place] = sensor;
    }
    return box;
}

QWidget* BeltExtrasForm::linkBox() {
    described(m_captures, "captures",
              tr("Log all that the devices send to a text file, which can be played back and sent with "
                 "a report of a fault"));
    described(m_capturePath, "capturePath", tr("The capture's file, which must not exist yet"),
              tr("The capture's file"));
    m_capturePath->setText(
        QDir::home().filePath("ecgait-capture-" + QDateTime::currentDateTime().toString("yyyyMMdd-HHmmss") + ".txt"));
    m_capturePath->setEnabled(false);
    described(m_pairsAgain, "pairsAgain",
              tr("Remove this computer's old pairing with a chosen device that no longer accepts it"));
    connect(m_captures, &QCheckBox::toggled, m_capturePath, &QWidget::setEnabled);
    connect(m_captures, &QCheckBox::toggled, this, &BeltExtrasForm::changed);
    connect(m_capturePath, &QLineEdit::textChanged, this, &BeltExtrasForm::changed);

    auto* box = new QGroupBox(tr("When the link fails"));
    verticalBox({m_captures, m_capturePath, m_privacy, m_pairsAgain}, box);
    return box;
}

void BeltExtrasForm::offer(const FoundDevice& device) {
    if (device.rank() > 1) {
        return;
    }
    const QString source = toQt(device.address.text());
    for (const auto& [place, sensor] : m_sensors) {
        if (sensor->findData(source) < 0) {
            sensor->addItem(source, source);
        }
        if (!device.name.empty()) {
            sensor->setItemText(sensor->findData(source), toQt(device.name + " (" + device.address.target + ")"));
        }
    }
}

bool BeltExtrasForm::hasWiredSensor() const {
    return std::ranges::any_of(m_sensors, [](const std::pair<const Place, QComboBox*>& sensor) {
        return sensor.second->currentData().toString().startsWith("serial:");
    });
}

void BeltExtrasForm::apply(BeltOptions& options) const {
    options.sensors.clear();
    for (const auto& [place, sensor] : m_sensors) {
        if (sensor->currentIndex() > 0) {
            options.sensors[place] = SourceAddress::parse(sensor->currentData().toString().toStdString());
        }
    }
    options.pairsAgain = m_pairsAgain->isChecked();
    options.capture = m_captures->isChecked() ? m_capturePath->text().trimmed().toStdString() : "";
    if (m_captures->isChecked()) {
        checkCapturePath(options.capture);
    }
}

} // namespace ecgait
