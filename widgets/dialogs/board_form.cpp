#include "widgets/dialogs/board_form.h"

#include "core/signal/error.h"
#include "core/sources/belts/device_kinds.h"
#include "widgets/controls/boxes.h"
#include "widgets/controls/described.h"
#include "widgets/controls/labels.h"

#include <QDoubleSpinBox>
#include <QLineEdit>

namespace ecgait {
namespace {

/// Zero stands for nothing.
QDoubleSpinBox* optionalBox(const char* name, std::optional<double> value, double highest, const QString& whenNothing) {
    auto* box = new QDoubleSpinBox;
    box->setObjectName(name);
    box->setDecimals(3);
    box->setRange(0.0, highest);
    box->setSpecialValueText(whenNothing);
    box->setValue(value.value_or(0.0));
    return box;
}

std::optional<double> valueIn(const QDoubleSpinBox& box) {
    return box.value() > 0.0 ? std::optional(box.value()) : std::nullopt;
}

} // namespace

BoardForm::BoardForm(const BeltOptions& options)
    : QGroupBox(tr("Home-built belt")), m_service(new QLineEdit(toQt(options.bridgeService))),
      m_rate(optionalBox("lineRate", options.lineRate.value_or(Hertz()).count(), BeltOptions::highestRate.count(),
                         tr("Not stated"))),
      m_countsPerMillivolt(optionalBox("countsPerMv", options.countsPerMillivolt, 1e9, tr("Unknown"))),
      m_countsPerG(optionalBox("countsPerG", options.countsPerG, 1e9, tr("Values are in g"))) {
    described(m_baud, "baud", tr("The serial port's speed, as the board's firmware sets it"));
    m_baud->setEditable(true);
    m_baud->addItems({"9600", "19200", "38400", "57600", "115200", "230400", "460800", "921600"});
    m_baud->setCurrentText(QString::number(options.baud));
    m_service->setPlaceholderText(tr("HM-10 or Nordic UART"));
    m_service->setToolTip(tr("The Bluetooth service of a serial bridge that has neither usual one"));
    m_rate->setToolTip(tr("How many lines of text the board sends each second"));
    m_countsPerMillivolt->setToolTip(tr("How much the ECG's number changes for 1 mV at the electrodes"));
    m_countsPerG->setToolTip(tr("How much an axis's number changes for 1 g"));
    m_linkForm->addRow(tr("Ba&ud rate"), m_baud);
    m_linkForm->addRow(tr("Service &UUID"), m_service);
    QLabel* note = paragraph(tr("The rate and the scales are needed only for a board that sends lines of text."));
    note->setForegroundRole(QPalette::PlaceholderText);
    m_linkForm->addRow(note);

    auto* lines = new QFormLayout;
    lines->addRow(tr("&Lines a second"), m_rate);
    lines->addRow(tr("Counts per &mV"), m_countsPerMillivolt);
    lines->addRow(tr("Counts per &g"), m_countsPerG);
    m_linkForm->setSpacing(6);
    lines->setSpacing(6);
    horizontalBox({{m_linkForm, 1}, {lines, 1}}, this)->setSpacing(24);

    connect(m_baud, &QComboBox::currentTextChanged, this, &BoardForm::changed);
    connect(m_service, &QLineEdit::textChanged, this, &BoardForm::changed);
    connect(m_rate, &QDoubleSpinBox::valueChanged, this, &BoardForm::changed);
}

void BoardForm::setSerial(bool serial) {
    m_linkForm->setRowVisible(m_baud, serial);
    m_linkForm->setRowVisible(m_service, !serial);
}

void BoardForm::apply(BeltOptions& options) const {
    const std::string service = m_service->text().trimmed().toStdString();
    options.bridgeService = service.empty() ? "" : longUuid(service);
    options.baud = m_baud->currentText().toInt();
    options.lineRate = valueIn(*m_rate) ? std::optional(Hertz(m_rate->value())) : std::nullopt;
    options.countsPerMillivolt = valueIn(*m_countsPerMillivolt);
    options.countsPerG = valueIn(*m_countsPerG);
    if (options.baud < 300) {
        throw Error("the baud rate must be a whole number from 300");
    }
    if (options.lineRate && options.lineRate < BeltOptions::lowestRate) {
        throw Error(tr("an ECG needs at least %1 lines a second").arg(BeltOptions::lowestRate.count()).toStdString());
    }
}

bool BoardForm::isSound() const {
    try {
        BeltOptions options;
        apply(options);
        return true;
    } catch (const Error&) {
        return false;
    }
}

} // namespace ecgait
