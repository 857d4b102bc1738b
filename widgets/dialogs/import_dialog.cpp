#include "widgets/dialogs/import_dialog.h"

#include "core/files/tracks.h"
#include "core/signal/text.h"
#include "widgets/controls/boxes.h"
#include "widgets/controls/described.h"
#include "widgets/plots/trace_plot.h"

#include <QAbstractItemView>
#include <QCheckBox>
#include <QComboBox>
#include <QFileDialog>
#include <QPushButton>
#include <QRegularExpression>

#include <algorithm>
#include <tuple>
#include <utility>

namespace ecgait {
namespace {

class Preview : public PlotStack {
public:
    explicit Preview(TimeView& view)
        : PlotStack(view), m_ecg(addPlot(new TracePlot(view, TracePlot::Style::Raw), 3)),
          m_acceleration(addPlot(new TracePlot(view, TracePlot::Style::Raw), 2)) {
        m_ecg->setObjectName("preview");
        m_ecg->setHeading(tr("ECG"), Ink::Ecg);
        m_acceleration->setHeading(tr("Accelerometer"), Ink::Reference);
    }

private:
    void fill(const Scene& scene) override {
        m_ecg->setTrace(scene.ecg);
        m_acceleration->setTrace(scene.acceleration);
        m_acceleration->setNotice(scene.hasAcceleration ? QString() : tr("None"));
    }

    TracePlot* m_ecg;
    TracePlot* m_acceleration;
};

/// Its first entry leaves the matter to the file.
QComboBox* choiceBox(const QString& name, const QString& tip,
                     const QString& first = ImportDialog::tr("As the file says")) {
    auto* box = described(new QComboBox, name, tip);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setMinimumContentsLength(12);
    box->addItem(first);
    return box;
}

using Entries = std::vector<std::pair<QString, QVariant>>;

/// Keeps the choice if it is among the new entries, and says nothing of a change.
void setEntries(QComboBox& box, const Entries& entries, const QVariant& chosen) {
    const auto isThere = [&, index = 0](const auto& entry) mutable { return box.itemText(++index) == entry.first; };
    const QSignalBlocker blocker(box);
    if (box.count() != std::ssize(entries) + 1 || !std::ranges::all_of(entries, isThere)) {
        while (box.count() > 1) {
            box.removeItem(box.count() - 1);
        }
        for (const auto& [text, value] : entries) {
            box.addItem(text, value);
        }
    }
    box.setCurrentIndex(std::max(0, box.findData(chosen)));
}

/// The names are kept as bytes, as one in an archive need not be UTF-8.
void setNames(QComboBox& box, const std::vector<std::string>& names, const std::optional<std::string>& chosen) {
    Entries entries;
    for (const std::string& name : names) {
        entries.emplace_back(toQt(printable(name)), QByteArray::fromStdString(name));
    }
    setEntries(box, entries, QByteArray::fromStdString(chosen.value_or("")));
}

std::optional<std::string> nameIn(const QComboBox& box) {
    return box.currentIndex() > 0 ? std::optional(box.currentData().toByteArray().toStdString()) : std::nullopt;
}

void setChannels(QComboBox& box, std::span<const ChannelInfo> channels, int chosen) {
    Entries entries;
    for (std::size_t i = 0; i < channels.size(); ++i) {
        if (channels[i].isSignal) {
            entries.emplace_back(QString::number(i + 1) + "  " + toQt(channels[i].label), static_cast<int>(i + 1));
        }
    }
    setEntries(box, entries, chosen);
}

bool isChosen(const QComboBox* box) { return box->currentIndex() > 0; }

/// Nothing unless the text is numbers of columns.
std::optional<std::vector<int>> columnsIn(const QLineEdit& line) {
    std::vector<int> columns;
    for (const QString& word : line.text().split(QRegularExpression("[,;\\s]"), Qt::SkipEmptyParts)) {
        columns.push_back(word.toInt());
    }
    const bool isSound =
        columns.size() <= mostSites && std::ranges::all_of(columns, [](int column) { return column > 0; });
    return isSound ? std::optional(columns) : std::nullopt;
}

} // namespace

ImportDialog::ImportDialog(const QString& fileName, std::span<const ChannelInfo> channels, const ReadOptions& options,
                           QWidget* parent)
    : QDialog(parent), m_channels(channels.begin(), channels.end()), m_table(new TableForm(options.table)),
      m_preview(new Preview(m_time)), m_buttons(buttonsOf(*this, tr("&Open"))) {
    setWindowTitle(tr("How should %1 be read?").arg(fileName));
    auto* layout = new QGridLayout(this);
    layout->addLayout(m_form, 0, 0, 3, 1);
    layout->addWidget(m_preview, 0, 1);
    layout->addWidget(m_problem, 1, 1);
    layout->addWidget(m_summary, 2, 1);
    layout->addWidget(m_table, 3, 0, 1, 2);
    layout->addWidget(m_buttons, 4, 0, 1, 2);
    layout->setColumnStretch(1, 1);
    layout->setRowStretch(0, 1);
    layout->setHorizontalSpacing(18);
    m_form->setSpacing(8);
    addFileRows(options);
    addChestRows(options);
    addLegRows(options);
    m_buttons->button(QDialogButtonBox::Ok)->setToolTip(tr("Open the file as the plot shows it"));
    m_buttons->button(QDialogButtonBox::Cancel)->setAutoDefault(false); // or Enter cancels until there is a preview
    resize(1100, 660);
    for (const QComboBox* box : findChildren<QComboBox*>()) {
        connect(box, &QComboBox::currentIndexChanged, this, &ImportDialog::changed);
    }
    for (const QLineEdit* line : findChildren<QLineEdit*>()) {
        connect(line, &QLineEdit::textChanged, this, &ImportDialog::changed);
    }
}

void ImportDialog::addFileRows(const ReadOptions& options) {
    m_part = choiceBox("part", tr("Which file in the archive, or which sheet of the workbook, to read"),
                       tr("The one with an ECG"));
    m_rowType = choiceBox("rowType", tr("The file mixes rows of several types. Which of them are the ECG's?"));
    m_dateOrder = choiceBox("dateOrder", tr("How to read a date such as 3/5/2024. Only the start time depends on it."),
                            tr("Not known"));
    m_dateOrder->addItems({tr("Day first"), tr("Month first")});
    m_dateOrder->setCurrentIndex(static_cast<int>(options.dateOrder));
    for (const auto& [box, chosen] : {std::pair(m_part, options.part), std::pair(m_rowType, options.ecgChannel)}) {
        setNames(*box, chosen ? std::vector{*chosen} : std::vector<std::string>(), chosen);
    }
    for (const auto& [label, box] : {std::pair(tr("File or s&heet"), m_part), std::pair(tr("&Type of row"), m_rowType),
                                     std::pair(tr("&Dates"), m_dateOrder)}) {
        m_form->addRow(label, box);
        m_form->setRowVisible(box, isChosen(box));
    }
}

void ImportDialog::addChestRows(const ReadOptions& options) {
    m_ecg = channelBox("ecgColumn", tr("The column or channel that holds the ECG"), options.ecgColumn);
    m_rate = new OptionalNumber("rate", limits::lowestRate.count(), limits::highestRate.count());
    m_rate->setToolTip(tr("Samples a second, where the file does not tell it or tells it wrong"));
    m_rate->setPlaceholderText(tr("As the file says"));
    m_rate->setValue(options.rate ? std::optional(options.rate->count()) : std::nullopt);
    m_ecgUnit = choiceBox("ecgUnit", tr("The unit of the ECG's numbers. Counting steps needs none."));
    setNames(*m_ecgUnit, {"mV", "µV", "V", "counts"}, options.ecgUnit);
    m_accelerationUnit = choiceBox("accelerationUnit", tr("The unit of the accelerometer's numbers"));
    setNames(*m_accelerationUnit, {"g", "mg", "m/s²"}, options.accelerationUnit);
    m_accelerationFile = new QLineEdit(pathText(options.accelerationFile.value_or("")));
    m_form->addRow(tr("&ECG column"), m_ecg);
    m_form->addRow(tr("&Rate (Hz)"), m_rate);
    m_form->addRow(tr("ECG &unit"), m_ecgUnit);
    m_form->addRow(tr("&Accelerometer"), axesRow(Place::Chest, options.accelerationColumns));
    m_form->addRow(tr("&Its unit"), m_accelerationUnit);
    m_form->addRow(tr("Or its &file"), accelerometerFileRow());
}

void ImportDialog::addLegRows(const ReadOptions& options) {
    auto* shown = new QCheckBox(tr("Sensors on the &legs"));
    described(shown, "legs",
              tr("Give columns a place on the legs. Those labelled such as \"Left foot X\" are read without this."));
    m_form->addRow(shown);
    const int firstRow = m_form->rowCount();
    for (const Place place : legPlaces) {
        const auto chosen = options.legColumns.find(place);
        m_form->addRow(
            toQt(titleOf(place)),
            axesRow(place, chosen == options.legColumns.end() ? std::nullopt : std::optional(chosen->second)));
    }
    for (const Place foot : {Place::LeftFoot, Place::RightFoot}) {
        QStringList columns;
        for (const int column :
             options.pressureColumns.contains(foot) ? options.pressureColumns.at(foot) : std::vector<int>()) {
            columns << QString::number(column);
        }
        QLineEdit* line = m_pressure[foot] = new QLineEdit(columns.join(", "));
        described(line, toQt(keyOf(foot)) + "-pressure",
                  tr("The numbers of the columns with the pressure under this foot, such as 8, 9"));
        line->setPlaceholderText(tr("As the file says"));
        m_form->addRow(foot == Place::LeftFoot ? tr("Left pressure") : tr("Right pressure"), line);
    }
    const auto showRows = [this, firstRow](bool isOn) {
        for (int row = firstRow; row < m_form->rowCount(); ++row) {
            m_form->setRowVisible(row, isOn);
        }
        m_hasLegs = isOn;
    };
    shown->setChecked(!options.legColumns.empty() || !options.pressureColumns.empty());
    showRows(shown->isChecked());
    connect(shown, &QCheckBox::toggled, this, showRows);
    connect(shown, &QCheckBox::toggled, this, &ImportDialog::changed);
}

QComboBox* ImportDialog::channelBox(const QString& name, const QString& tip, std::optional<int> chosen) {
    QComboBox* box = m_channelBoxes.emplace_back(choiceBox(name, tip));
    setChannels(*box, m_channels, chosen.value_or(noSuchColumn));
    return box;
}

QWidget* ImportDialog::axesRow(Place place, const std::optional<std::array<int, 3>>& chosen) {
    auto* row = new QWidget;
    auto* layout = new QHBoxLayout(row);
    layout->setContentsMargins(0, 0, 0, 0);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const QString letter(QChar(static_cast<char>('x' + axis)));
        const QString title = tr("%1, %2 axis").arg(toQt(titleOf(place)), letter);
        QComboBox* box = m_axes[place].at(axis) =
            channelBox(place == Place::Chest ? letter : toQt(keyOf(place)) + '-' + letter,
                       tr("%1: its column. The sensor may be turned any way.").arg(title),
                       chosen ? std::optional(chosen->at(axis)) : std::nullopt);
        box->setAccessibleName(title);
        box->setItemText(0, tr("%1 as in the file").arg(letter));
        box->view()->setMinimumWidth(260);
        layout->addWidget(box);
    }
    row->setFocusProxy(m_axes[place][0]);
    return row;
}

QWidget* ImportDialog::accelerometerFileRow() {
    auto* row = new QWidget;
    auto* browse = new QPushButton(tr("&Choose…"));
    browse->setToolTip(tr("Choose the accelerometer's file"));
    browse->setAutoDefault(false);
    described(m_accelerationFile, {}, tr("A table or JSON file with the accelerometer, on the ECG's clock"),
              tr("The accelerometer's file"));
    row->setFocusProxy(m_accelerationFile);
    connect(browse, &QPushButton::clicked, this, [this] {
        if (const QString path = QFileDialog::getOpenFileName(this, tr("The accelerometer's file")); !path.isEmpty()) {
            m_accelerationFile->setText(path);
        }
    });
    horizontalBox({m_accelerationFile, browse}, row)->setContentsMargins(0, 0, 0, 0);
    return row;
}

ReadOptions ImportDialog::options() const {
    ReadOptions options{.ecgChannel = nameIn(*m_rowType),
                        .ecgUnit = nameIn(*m_ecgUnit),
                        .accelerationUnit = nameIn(*m_accelerationUnit),
                        .part = nameIn(*m_part),
                        .dateOrder = static_cast<DateOrder>(m_dateOrder->currentIndex())};
    options.table = m_table->given();
    if (!m_rate->text().trimmed().isEmpty()) {
        options.rate = Hertz(numberInText(m_rate->text()).value_or(0.0));
    }
    if (isChosen(m_ecg)) {
        options.ecgColumn = m_ecg->currentData().toInt();
    }
    for (const auto& [place, boxes] : m_axes) {
        const std::array columns{boxes[0]->currentData().toInt(), boxes[1]->currentData().toInt(),
                                 boxes[2]->currentData().toInt()};
        if (std::ranges::all_of(boxes, isChosen) && place == Place::Chest) {
            options.accelerationColumns = columns;
        } else if (std::ranges::all_of(boxes, isChosen) && m_hasLegs) {
            options.legColumns[place] = columns;
        }
    }
    for (const auto& [foot, line] : m_pressure) {
        if (const auto columns = columnsIn(*line); m_hasLegs && columns && !columns->empty()) {
            options.pressureColumns[foot] = *columns;
        }
    }
    if (!m_accelerationFile->text().isEmpty()) {
        options.accelerationFile = m_accelerationFile->text().toStdString();
    }
    return options;
}

QString ImportDialog::whatIsMissing() const {
    for (const auto& [place, boxes] : m_axes) {
        if ((m_hasLegs || place == Place::Chest) && std::ranges::count_if(boxes, isChosen) % 3 != 0) {
            return tr("The %1 needs a column for each of its three axes.")
                .arg(toQt(nameInText(Stream::Acceleration, place)));
        }
    }
    for (const auto& [foot, line] : m_pressure) {
        if (m_hasLegs && !columnsIn(*line)) {
            return tr("The %1 needs the numbers of its columns, such as 8, 9.")
                .arg(toQt(nameInText(Stream::Pressure, foot)));
        }
    }
    return {};
}

void ImportDialog::offer(const NeedsChoice& question) {
    const ReadOptions before = options();
    m_channels = question.channels;
    for (QComboBox* box : m_channelBoxes) {
        setChannels(*box, m_channels, box->currentData().toInt());
    }
    setNames(*m_part, question.parts, before.part);
    setNames(*m_rowType, question.rowTypes, before.ecgChannel);
    m_form->setRowVisible(m_part, question.parts.size() > 1);
    m_form->setRowVisible(m_rowType, question.rowTypes.size() > 1);
    m_form->setRowVisible(m_dateOrder, question.hasUnclearDate);
    // Another sheet may lack what was chosen in the last.
    const auto columnsOf = [](const ReadOptions& each) {
        return std::tie(each.ecgColumn, each.ecgChannel, each.accelerationColumns, each.legColumns);
    };
    if (const ReadOptions after = options(); columnsOf(after) != columnsOf(before)) {
        Q_EMIT changed();
    }
}

void ImportDialog::showPreview(const Scene& scene, const QString& summary) {
    m_time.setExtent(scene.extent, false);
    m_time.show({Seconds{}, std::min(Seconds(10.0), scene.extent.end)});
    m_preview->setScene(scene);
    m_summary->setText(summary);
    m_problem->clear();
    m_buttons->button(QDialogButtonBox::Ok)->setEnabled(true);
}

void ImportDialog::showProblem(const QString& cause, Remedy remedy) {
    m_problem->setText(remedy == Remedy::PickPart ? cause + ' ' + tr("Choose one under \"File or sheet\".") : cause);
    // Only once, or each new preview would take the focus from the field that asked for it.
    if (remedy == Remedy::GiveRate && !std::exchange(m_hasAskedForRate, true)) {
        m_rate->setFocus();
    }
    m_summary->clear();
    m_buttons->button(QDialogButtonBox::Ok)->setEnabled(false);
}

} // namespace ecgait
