#include "widgets/dialogs/details_dialog.h"

#include "core/signal/activity.h"
#include "core/signal/error.h"
#include "widgets/controls/boxes.h"
#include "widgets/controls/described.h"
#include "widgets/controls/labels.h"

#include <QHeaderView>
#include <QPushButton>
#include <QTabBar>
#include <QTabWidget>
#include <QTableWidget>

namespace ecgait {
namespace {

enum TrialColumn : std::uint8_t { Name, Start, End, Speed, Incline, Tightness, Doing, ByEye, Discarded, Reason };

QTableWidget* tableWith(const QString& name, const QStringList& headings, int stretched) {
    auto* table = described(new QTableWidget(0, static_cast<int>(headings.size())), name,
                            DetailsDialog::tr("Double-click a cell, or press F2, to change it"), name);
    table->setHorizontalHeaderLabels(headings);
    table->setTabKeyNavigation(false);
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table->horizontalHeader()->setSectionResizeMode(stretched, QHeaderView::Stretch);
    return table;
}

void appendRow(QTableWidget& table, const QStringList& cells) {
    table.setRowCount(table.rowCount() + 1);
    for (int column = 0; column < cells.size(); ++column) {
        table.setItem(table.rowCount() - 1, column, new QTableWidgetItem(cells[column]));
    }
}

QString timeText(Seconds time) { return QString::number(time.count(), 'f', 3); }

struct EditedRow {
    const QTableWidget* table;
    int row;

    [[nodiscard]] QString text(int column) const { return table->item(row, column)->text().trimmed(); }
    [[nodiscard]] Error fault(int column, const QString& cause) const {
        return Error{DetailsDialog::tr("Row %1 of the %2: \"%3\" %4.")
                         .arg(row + 1)
                         .arg(table->objectName(), table->horizontalHeaderItem(column)->text(), cause)
                         .toStdString()};
    }
    [[nodiscard]] std::optional<double> number(int column, double lowest, double highest, bool isNeeded = false) const {
        const std::optional<double> value = numberInText(text(column));
        if (value ? *value < lowest || *value > highest : isNeeded || !text(column).isEmpty()) {
            throw fault(column, DetailsDialog::tr("must be a number from %1 to %2").arg(lowest).arg(highest));
        }
        return value;
    }
    /// A time that was not touched keeps all its digits.
    [[nodiscard]] Seconds time(int column, Seconds before, Seconds lowest, Seconds highest) const {
        return text(column) == timeText(before) && before >= lowest
                   ? before
                   : Seconds(*number(column, lowest.count(), highest.count(), true));
    }
};

} // namespace

DetailsDialog::DetailsDialog(Recording metadata, Seconds duration, bool isRecording, QWidget* parent)
    : QDialog(parent), m_metadata(std::move(metadata)), m_duration(duration),
      m_subject(new SubjectForm(m_metadata.subject)),
      m_trials(tableWith("trials",
                         {tr("Name"), tr("From (s)"), tr("To (s)"), tr("km/h"), tr("Incline (%)"), tr("Tightness (%)"),
                          tr("Activity"), tr("Steps by eye"), tr("Discarded"), tr("Because")},
                         Name)),
      m_markers(tableWith("markers", {tr("Time (s)"), tr("Text")}, 1)) {
    setWindowTitle(tr("Details"));
    m_trials->setColumnHidden(Reason, isRecording); // it is kept with the edits of review
    for (const Trial& trial : m_metadata.trials) {
        appendRow(*m_trials,
                  {toQt(trial.name), timeText(trial.span.start), timeText(trial.span.end), numberText(trial.speedKmh),
                   numberText(trial.inclinePercent), numberText(trial.tightnessPercent), toQt(trial.activity),
                   numberText(trial.countedSteps), QString(), toQt(trial.discardReason)});
        const int row = m_trials->rowCount() - 1;
        m_trials->item(row, Discarded)->setCheckState(trial.isDiscarded ? Qt::Checked : Qt::Unchecked);
        for (const int column : {Start, End, Discarded}) {
            QTableWidgetItem* item = m_trials->item(row, column);
            item->setFlags(item->flags().setFlag(Qt::ItemIsEditable, !isRecording && column != Discarded));
        }
    }
    for (const Marker& marker : m_metadata.markers) {
        appendRow(*m_markers, {timeText(marker.time), toQt(marker.text)});
    }
    auto* markers = new QWidget;
    auto* add = new QPushButton(tr("A&dd a marker"));
    add->setToolTip(tr("Add a row, and then enter its time and text"));
    connect(add, &QPushButton::clicked, this, [this] { appendRow(*m_markers, {timeText({}), tr("Marker")}); });
    auto* markerLayout = new QGridLayout(markers);
    markerLayout->addWidget(m_markers, 0, 0, 1, 2);
    markerLayout->addWidget(plainLabel(tr("A marker without a text is removed.")), 1, 0);
    markerLayout->addWidget(add, 1, 1, Qt::AlignRight);

    auto* tabs = new QTabWidget;
    tabs->tabBar()->setToolTip(tr("Ctrl+Tab goes to the next part"));
    tabs->addTab(m_subject, tr("S&ubject"));
    tabs->addTab(m_trials, tr("&Trials"));
    tabs->addTab(markers, tr("Mar&kers"));
    verticalBox({tabs, m_problem, buttonsOf(*this, tr("&Save"))}, this);
    resize(940, 460);
}

std::vector<Trial> DetailsDialog::editedTrials() const {
    std::vector<Trial> trials;
    for (const Trial& before : m_metadata.trials) {
        const EditedRow row{m_trials, static_cast<int>(trials.size())};
        const Seconds start = row.time(Start, before.span.start, std::min(Seconds{}, before.span.start), m_duration);
        const std::string activity = row.text(Doing).toLower().toStdString();
        if (!activity.empty() && !activityNamed(activity)) {
            throw row.fault(Doing, tr("must be lying, sitting, standing, walking, running or empty"));
        }
        trials.push_back({{start, row.time(End, before.span.end, start, m_duration)},
                          row.text(Name).toStdString(),
                          row.number(Speed, 0, 45),
                          row.number(Incline, -30, 50),
                          row.number(Tightness, 50, 150),
                          activity,
                          row.number(ByEye, 0, 1e6),
                          m_trials->item(row.row, Discarded)->checkState() == Qt::Checked,
                          row.text(Reason).toStdString(),
                          before.reference,
                          before.columns});
    }
    return trials;
}

std::vector<Marker> DetailsDialog::editedMarkers() const {
    std::vector<Marker> markers;
    for (std::size_t i = 0; i < static_cast<std::size_t>(m_markers->rowCount()); ++i) {
        const EditedRow row{m_markers, static_cast<int>(i)};
        const Marker before = i < m_metadata.markers.size() ? m_metadata.markers[i] : Marker();
        if (!row.text(1).isEmpty()) {
            markers.push_back(
                {row.time(0, before.time, Seconds{}, m_duration), before.duration, row.text(1).toStdString()});
        }
    }
    std::ranges::stable_sort(markers, {}, &Marker::time);
    return markers;
}

void DetailsDialog::accept() {
    m_problem->setText(m_subject->problem());
    try {
        std::vector<Trial> trials = editedTrials();
        std::vector<Marker> markers = editedMarkers();
        if (m_problem->text().isEmpty()) {
            const OwnColumns columns = m_metadata.subject.columns;
            m_metadata.subject = m_subject->subject();
            m_metadata.subject.columns = columns;
            m_metadata.trials = std::move(trials);
            m_metadata.markers = std::move(markers);
            QDialog::accept();
        }
    } catch (const Error& error) {
        m_problem->setText(toQt(error.what()));
    }
}

} // namespace ecgait
