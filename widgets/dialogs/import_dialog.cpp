#include "widgets/dialogs/import_dialog.h"

#include "widgets/controls/labels.h"
#include "widgets/plots/trace_plot.h"

#include <QComboBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QPushButton>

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

QComboBox* channelBox(const QString& name, std::span<const ChannelInfo> channels, std::optional<int> chosen) {
    auto* box = new QComboBox;
    box->setObjectName(name);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setMinimumContentsLength(22);
    box->addItem(ImportDialog::tr("As the file says"));
    for (std::size_t i = 0; i < channels.size(); ++i) {
        if (channels[i].isSignal) {
            box->addItem(QString("%1  %2").arg(i + 1).arg(toQt(channels[i].label)), static_cast<int>(i + 1));
        }
    }
    box->setCurrentIndex(std::max(0, box->findData(chosen.value_or(0))));
    return box;
}

QComboBox* unitBox(const QString& name, const QStringList& units, const std::optional<std::string>& chosen) {
    auto* box = new QComboBox;
    box->setObjectName(name);
    box->addItem(ImportDialog::tr("As the file says"));
    box->addItems(units);
    box->setCurrentText(toQt(chosen.value_or("")));
    return box;
}

std::optional<std::string> unitIn(const QComboBox& box) {
    return box.currentIndex() > 0 ? std::optional(box.currentText().toStdString()) : std::nullopt;
}

} // namespace

ImportDialog::ImportDialog(const QString& fileName, std::span<const ChannelInfo> channels, const ReadOptions& options,
                           QWidget* parent)
    : QDialog(parent), m_ecg(channelBox("ecgColumn", channels, options.ecgColumn)),
      m_rate(new OptionalNumber("rate", limits::lowestRate.count(), limits::highestRate.count())),
      m_ecgUnit(unitBox("ecgUnit", {"mV", "µV", "V", "counts"}, options.ecgUnit)),
      m_accelerationUnit(unitBox("accelerationUnit", {"g", "mg", "m/s²"}, options.accelerationUnit)),
      m_accelerationFile(new QLineEdit(toQt(options.accelerationFile.value_or("")))), m_preview(new Preview(m_time)),
      m_summary(plainLabel()), m_problem(problemLabel()), m_buttons(buttonsOf(*this, tr("&Open"))) {
    setWindowTitle(tr("How should %1 be read?").arg(fileName));
    m_rate->setPlaceholderText(tr("As the file says"));
    m_rate->setValue(options.rate ? std::optional(options.rate->count()) : std::nullopt);
    m_summary->setWordWrap(true);
    auto* form = new QFormLayout;
    form->addRow(tr("&ECG column"), m_ecg);
    form->addRow(tr("&Rate (Hz)"), m_rate);
    form->addRow(tr("ECG &unit"), m_ecgUnit);
    for (std::size_t axis = 0; axis < m_axes.size(); ++axis) {
        const QChar letter(static_cast<char>('x' + axis));
        m_axes.at(axis) = channelBox(letter, channels,
                                     options.accelerationColumns ? std::optional(options.accelerationColumns->at(axis))
                                                                 : std::nullopt);
        form->addRow(tr("Accelerometer &%1").arg(letter), m_axes.at(axis));
    }
    form->addRow(tr("&Its unit"), m_accelerationUnit);
    form->addRow(tr("Or its &file"), accelerometerFileRow());
    form->addRow(m_problem);
    form->addRow(m_summary);
    auto* layout = new QGridLayout(this);
    layout->addLayout(form, 0, 0);
    layout->addWidget(m_preview, 0, 1);
    layout->addWidget(m_buttons, 1, 0, 1, 2);
    layout->setColumnStretch(1, 1);
    resize(1000, 480);
    for (const QComboBox* box : findChildren<QComboBox*>()) {
        connect(box, &QComboBox::currentIndexChanged, this, &ImportDialog::changed);
    }
    for (const QLineEdit* line : findChildren<QLineEdit*>()) {
        connect(line, &QLineEdit::textChanged, this, &ImportDialog::changed);
    }
}

QWidget* ImportDialog::accelerometerFileRow() {
    auto* row = new QWidget;
    auto* browse = new QPushButton(tr("&Choose…"));
    row->setFocusProxy(m_accelerationFile);
    connect(browse, &QPushButton::clicked, this, [this] {
        m_accelerationFile->setText(QFileDialog::getOpenFileName(this, tr("The accelerometer's file")));
    });
    auto* layout = new QHBoxLayout(row);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(m_accelerationFile);
    layout->addWidget(browse);
    return row;
}

ReadOptions ImportDialog::options() const {
    ReadOptions options{.ecgUnit = unitIn(*m_ecgUnit), .accelerationUnit = unitIn(*m_accelerationUnit)};
    if (!m_rate->text().trimmed().isEmpty()) {
        options.rate = Hertz(numberInText(m_rate->text()).value_or(0.0));
    }
    if (m_ecg->currentIndex() > 0) {
        options.ecgColumn = m_ecg->currentData().toInt();
    }
    if (std::ranges::all_of(m_axes, [](const QComboBox* box) { return box->currentIndex() > 0; })) {
        options.accelerationColumns = {m_axes[0]->currentData().toInt(), m_axes[1]->currentData().toInt(),
                                       m_axes[2]->currentData().toInt()};
    }
    if (!m_accelerationFile->text().isEmpty()) {
        options.accelerationFile = m_accelerationFile->text().toStdString();
    }
    return options;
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
    m_problem->setText(cause);
    // Only once, or each new preview would take the focus from the field that asked for it.
    if (remedy == Remedy::GiveRate && !std::exchange(m_hasAskedForRate, true)) {
        m_rate->setFocus();
    }
    m_summary->clear();
    m_buttons->button(QDialogButtonBox::Ok)->setEnabled(false);
}

} // namespace ecgait
