#include "widgets/dialogs/device_dialog.h"

#include "core/signal/error.h"
#include "widgets/controls/boxes.h"
#include "widgets/controls/described.h"
#include "widgets/controls/theme.h"
#include "widgets/dialogs/belt_extras_form.h"
#include "widgets/dialogs/board_form.h"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QHeaderView>
#include <QMessageBox>
#include <QPushButton>

namespace ecgait {
namespace {

enum Column : int { NameColumn, KindColumn, SignalColumn, SourceColumn };

constexpr std::array<std::optional<Stream>, 3> streamChoices{std::nullopt, Stream::Ecg, Stream::Acceleration};

} // namespace

DeviceDialog::DeviceDialog(BeltChoice last, QWidget* parent)
    : QDialog(parent), m_last(std::move(last)), m_board(new BoardForm(m_last.options)),
      m_extras(new BeltExtrasForm(m_last.options)) {
    setWindowTitle(tr("Choose a belt"));
    m_isolation->setText("⚠ " + toQt(isolationWarning));
    m_isolation->setStyleSheet("background: #f0e442; color: black; padding: 6px");
    setUpFields();
    setUpList();
    layOut();

    connect(m_source, &QLineEdit::textChanged, this, &DeviceDialog::check);
    connect(m_source, &QLineEdit::textEdited, this, &DeviceDialog::showBelts);
    connect(m_treadmill, &QComboBox::currentIndexChanged, this, &DeviceDialog::check);
    connect(m_board, &BoardForm::changed, this, &DeviceDialog::check);
    connect(m_extras, &BeltExtrasForm::changed, this, &DeviceDialog::check);
    connect(m_more, &QToolButton::toggled, this, &DeviceDialog::check);
    showScan({});
    resize(760, 560);
}

void DeviceDialog::setUpFields() {
    const BeltOptions& options = m_last.options;
    described(m_source, "source", tr("The belt's Bluetooth address or serial port"));
    described(m_network, "network", tr("Ask the network for other programs' streams"));
    connect(m_network, &QCheckBox::toggled, this, &DeviceDialog::streamsAsked);
    m_source->setPlaceholderText(tr("Choose above, or type ble:ADDRESS, serial:PORT or lsl:NAME"));
    m_source->setText(m_last.address.isDevice() || m_last.address.kind == SourceAddress::Kind::Lsl
                          ? toQt(m_last.address.text())
                          : QString());
    m_streams->setToolTip(tr("Ask for one signal only, if the link drops with both"));
    m_streams->addItems({tr("ECG and accelerometer"), tr("ECG only"), tr("Accelerometer only")});
    m_streams->setCurrentIndex(
        static_cast<int>(std::ranges::find(streamChoices, options.only) - streamChoices.begin()));
    described(m_treadmill, "treadmills",
              tr("A treadmill whose speed and incline to record; it is never sent a command"));
    m_treadmill->addItem(tr("None"), QString());
    if (!options.treadmill.empty()) {
        offerTreadmill(options.treadmill, {});
        m_treadmill->setCurrentIndex(1);
    }
    described(m_treadmillUnits, "treadmillUnits",
              tr("Treadmill units: change them if the status bar disagrees with its own display"),
              tr("Treadmill units"));
    m_treadmillUnits->addItem(tr("Sends km/h and per cent"), "kmh,percent");
    m_treadmillUnits->addItem(tr("Sends mph and per cent"), "mph,percent");
    m_treadmillUnits->addItem(tr("Sends km/h and levels"), "kmh,levels");
    m_treadmillUnits->addItem(tr("Sends mph and levels"), "mph,levels");
    m_treadmillUnits->setCurrentIndex(m_treadmillUnits->findData(toQt(options.treadmillUnits.text())));
    described(m_more, "more", tr("Show or hide the options that a belt alone does not need"));
    m_more->setText(tr("L&eg sensors, capture and pairing"));
    m_more->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    m_more->setAutoRaise(true);
    m_more->setCheckable(true);
    m_more->setChecked(!options.sensors.empty());
}

void DeviceDialog::setUpList() {
    m_list->setHeaderLabels({tr("Name"), tr("Kind"), tr("Signal"), tr("Source")});
    m_list->setRootIsDecorated(false);
    m_list->setAllColumnsShowFocus(true);
    described(m_list, {}, tr("The devices within reach; those in bold are known belts"), tr("Devices"));
    m_list->header()->setStretchLastSection(false);
    m_list->header()->setSectionResizeMode(NameColumn, QHeaderView::Stretch);
    const int letter = fontMetrics().averageCharWidth();
    m_list->setColumnWidth(KindColumn, 21 * letter);
    m_list->setColumnWidth(SignalColumn, 15 * letter);
    m_list->setColumnWidth(SourceColumn, 28 * letter);
    connect(m_list, &QTreeWidget::itemSelectionChanged, this, [this] {
        if (const QTreeWidgetItem* item = m_list->selectedItems().value(0)) {
            m_source->setText(item->text(SourceColumn));
        }
    });
    connect(m_list, &QTreeWidget::itemDoubleClicked, this, [this] { m_connect->click(); });
}

void DeviceDialog::layOut() {
    auto* form = new QFormLayout;
    form->addRow(tr("&Belt"), m_source);
    form->addRow(tr("&Signals"), m_streams);
    auto* label = new QLabel(tr("&Treadmill"));
    label->setBuddy(m_treadmill);
    form->addRow(label, horizontalBox({{m_treadmill, 1}, m_treadmillUnits}));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->button(QDialogButtonBox::Cancel)->setToolTip(tr("Close this dialog, and change nothing (Esc)"));
    m_connect = buttons->addButton(tr("&Connect"), QDialogButtonBox::AcceptRole);
    described(m_connect, "connect", tr("Connect to the belt, and pair with it if it asks for that"));
    m_check = buttons->addButton(tr("Chec&k the set-up"), QDialogButtonBox::HelpRole);
    described(m_check, "checkSetUp", tr("Find out whether this computer can use a belt, and what to do if not"));
    connect(m_check, &QPushButton::clicked, this, &DeviceDialog::askForCheck);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

    verticalBox({m_state, {m_list, 1}, m_network, form, m_board, m_more, m_extras, m_isolation, m_problem, buttons},
                this);
    m_connect->setDefault(true); // it holds only once the button is in the dialog
}

void DeviceDialog::askForCheck() {
    SourceAddress belt;
    try {
        belt = SourceAddress::parse(m_source->text().trimmed().toStdString());
    } catch (const Error&) {
        belt = {}; // then everything is checked
    }
    m_check->setEnabled(false);
    Q_EMIT checkAsked(belt);
}

void DeviceDialog::showFindings(const std::vector<Finding>& findings) {
    QStringList lines;
    for (const Finding& finding : findings) {
        lines << (finding.isFine ? tr("Fine: %1") : tr("Problem: %1")).arg(toSentence(finding.text));
    }
    const bool isFine = std::ranges::all_of(findings, &Finding::isFine);
    auto* box = new QMessageBox(isFine ? QMessageBox::Information : QMessageBox::Warning, tr("The set-up"),
                                lines.join("\n\n"), QMessageBox::Close, this);
    box->setTextFormat(Qt::PlainText);
    box->setTextInteractionFlags(Qt::TextSelectableByMouse);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
    m_check->setEnabled(true);
}

void DeviceDialog::showScan(const ScanResult& result) {
    m_state->setText(result.problem.empty() ? tr("Searching… A belt shows up once it is worn, with moist electrodes.")
                                            : toSentence(result.problem));
    setInk(*m_state, result.problem.empty() ? Ink::Text : Ink::Warning);
    m_belts.clear();
    bool hasLast = false;
    for (const FoundDevice& device : result.devices) {
        hasLast = hasLast || device.address.text() == m_last.address.text();
        if (device.isTreadmill()) {
            offerTreadmill(device.address.target, device.name);
        } else {
            m_belts.push_back(device);
            if (device.address.isDevice()) {
                m_extras->offer(device);
            }
        }
    }
    if (m_last.address.isDevice() && !hasLast) {
        m_belts.insert(m_belts.begin(), {m_last.address, m_last.name, recognise(m_last.name, {})});
    }
    showBelts();
    check();
}

/// Rows are reused, so that the list does not jump under the pointer.
void DeviceDialog::showBelts() {
    const QSignalBlocker notByTheUser(m_list);
    const auto count = static_cast<int>(m_belts.size());
    while (m_list->topLevelItemCount() > count) {
        delete m_list->takeTopLevelItem(count);
    }
    const FoundDevice* chosen = chosenDevice();
    for (int row = 0; row < count; ++row) {
        const FoundDevice& device = m_belts[static_cast<std::size_t>(row)];
        QTreeWidgetItem* item =
            row < m_list->topLevelItemCount() ? m_list->topLevelItem(row) : new QTreeWidgetItem(m_list);
        item->setText(NameColumn, device.name.empty() ? tr("No name") : toQt(device.name));
        item->setText(KindColumn, toQt(device.kindInWords()));
        item->setText(SignalColumn, toQt(device.signalInWords()));
        item->setText(SourceColumn, toQt(device.address.text()));
        item->setFont(NameColumn, scaledFont(1.0, device.kind ? QFont::Bold : QFont::Normal));
        if (&device == chosen && m_list->currentItem() != item) {
            m_list->setCurrentItem(item);
        }
        item->setSelected(&device == chosen);
    }
}

void DeviceDialog::offerTreadmill(const std::string& address, const std::string& name) {
    if (m_treadmill->findData(toQt(address)) < 0) {
        m_treadmill->addItem(QString(), toQt(address));
    }
    m_treadmill->setItemText(m_treadmill->findData(toQt(address)),
                             toQt(name.empty() ? address : name + " (" + address + ")"));
}

const FoundDevice* DeviceDialog::chosenDevice() const {
    const std::string source = m_source->text().trimmed().toStdString();
    const auto found = std::ranges::find(m_belts, source, [](const FoundDevice& each) { return each.address.text(); });
    return found == m_belts.end() ? nullptr : &*found;
}

BeltChoice DeviceDialog::choice() const {
    const QString source = m_source->text().trimmed();
    if (source.startsWith("lsl:")) {
        return {SourceAddress::parse(source.toStdString()), {}, m_last.options};
    }
    if (!source.startsWith("ble:") && !source.startsWith("serial:")) {
        throw Error("a belt is ble:ADDRESS or serial:PORT");
    }
    BeltChoice choice{SourceAddress::parse(source.toStdString()), {}, m_last.options};
    if (const FoundDevice* device = chosenDevice()) {
        choice.name = device->name;
    }
    m_board->apply(choice.options);
    choice.options.only = streamChoices.at(static_cast<std::size_t>(m_streams->currentIndex()));
    choice.options.treadmill = m_treadmill->currentData().toString().toStdString();
    choice.options.treadmillUnits = TreadmillUnits::parse(m_treadmillUnits->currentData().toString().toStdString());
    m_extras->apply(choice.options);
    choice.options.checkDevices(choice.address);
    return choice;
}

void DeviceDialog::check() {
    const FoundDevice* device = chosenDevice();
    const bool isEmpty = m_source->text().trimmed().isEmpty();
    const bool isSerial = m_source->text().trimmed().startsWith("serial:");
    const bool isReadyMade = device != nullptr && device->kind && device->kind->isReadyMade();
    QString problem;
    try {
        static_cast<void>(choice());
    } catch (const Error& error) {
        problem = toSentence(error.what());
    }
    const bool isWired = isSerial || m_extras->hasWiredSensor();
    const bool isStream = m_source->text().trimmed().startsWith("lsl:");
    for (QWidget* beltsOwn : std::initializer_list<QWidget*>{m_streams, m_treadmill, m_more, m_extras}) {
        beltsOwn->setEnabled(!isStream);
    }
    m_board->setVisible(!isEmpty && !isStream && (!isReadyMade || isWired || !m_board->isSound()));
    m_board->setSerial(isWired);
    m_treadmillUnits->setVisible(m_treadmill->currentIndex() > 0);
    m_more->setArrowType(m_more->isChecked() ? Qt::DownArrow : Qt::RightArrow);
    m_extras->setVisible(m_more->isChecked());
    m_isolation->setVisible(isWired);
    m_problem->setText(problem);
    m_problem->setVisible(!isEmpty && !problem.isEmpty());
    m_connect->setEnabled(problem.isEmpty());
}

} // namespace ecgait
