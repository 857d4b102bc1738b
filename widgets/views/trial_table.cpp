#include "widgets/views/trial_table.h"

#include "widgets/controls/forms.h"
#include "widgets/controls/labels.h"
#include "widgets/controls/theme.h"

#include <QHeaderView>
#include <QScrollBar>
#include <QStyledItemDelegate>

namespace ecgait {
namespace {

constexpr int inkRole = Qt::UserRole;

/// Coloured as they are painted, to follow the theme.
class TrialCells : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

protected:
    void initStyleOption(QStyleOptionViewItem* option, const QModelIndex& index) const override {
        QStyledItemDelegate::initStyleOption(option, index);
        option->palette.setColor(QPalette::Text, colourOf(static_cast<Ink>(index.data(inkRole).toInt())));
    }
};

QString stepsOf(const TrialResult& result, Method method) {
    if (!result.counts || !result.counts->ecg[method]) {
        return result.counts ? "–" : "…";
    }
    const std::optional<double> accuracy = result.accuracyPercent(method);
    return QString::number(*result.counts->ecg[method]) +
           (accuracy ? QString(" (%1 %)").arg(*accuracy, 0, 'f', 1).replace('-', u'−') : QString());
}

/// A corrected count stands after the automatic one.
QString arrowTo(std::optional<std::size_t> steps) { return " → " + (steps ? QString::number(*steps) : "–"); }

QString referenceOf(const TrialResult& result) {
    const std::optional<double> byEye = result.trial.countedSteps;
    if (result.reference() && !result.isByEye()) {
        const auto& corrected = result.counts->corrected;
        const StepReference source = result.referenceSource();
        const QString steps = numberText(result.reference()) +
                              (corrected && corrected->referenceSteps != result.counts->referenceSteps
                                   ? arrowTo(corrected->referenceSteps)
                                   : QString()) +
                              (source == StepReference::Accelerometer ? QString() : ", " + toQt(nameOf(source)));
        return byEye ? TrialTable::tr("%1 (%2 by eye)").arg(steps, numberText(byEye)) : steps;
    }
    return result.isByEye() ? TrialTable::tr("%1 by eye").arg(numberText(byEye)) : "–";
}

struct Cell {
    QString text;
    Ink ink = Ink::Text;
    QString tip;
};

/// Marked in place, as the flags may be scrolled out of sight.
Cell cellOf(const TrialResult& result, Method method, const QString& after) {
    const bool isChanged = method != defaultMethod && result.counts && !result.counts->changedSettings.empty();
    const QString text = stepsOf(result, method) + after +
                         (isChanged && method == Method::ImfSelect ? TrialTable::tr(", changed settings") : QString());
    const std::string caveat = result.counts ? result.counts->caveatOf(method) : "";
    const Comparison compared = result.counts ? result.counts->withReference[method] : Comparison();
    const QString tip = compared.time > Seconds{}
                            ? TrialTable::tr("%1 missed and %2 extra steps.").arg(compared.missed).arg(compared.extra)
                            : QString();
    return caveat.empty() ? Cell{text, Ink::Text, tip}
                          : Cell{text + " ⚠", Ink::Warning, toSentence(caveat) + ' ' + tip};
}

std::vector<Cell> cellsOf(const TrialResult& result) {
    const QString imfs = result.counts ? toQt(result.counts->imfsChosen()) : QString();
    const QString flags = toQt(result.flagsInWords());
    std::vector<Cell> cells{
        {toQt(result.trial.name)},
        {result.trial.tightnessPercent ? numberText(result.trial.tightnessPercent) + " %" : QString()},
        {referenceOf(result)}};
    for (const Method method : allMethods) {
        cells.push_back(
            cellOf(result, method, method == Method::ImfSelect && !imfs.isEmpty() ? ", IMF " + imfs : QString()));
    }
    if (result.counts && result.counts->corrected) {
        cells[TrialTable::Tracker].text += arrowTo(result.counts->corrected->steps);
    }
    cells.push_back(
        {result.counts && result.counts->heartBpm ? QString::number(*result.counts->heartBpm, 'f', 0) : QString()});
    if (const std::string misfit = result.cadenceFlag(); !misfit.empty()) {
        cells.front() = {cells.front().text + " ⚠", Ink::Warning, toSentence(misfit)};
    }
    if (Cell& reference = cells[TrialTable::Reference]; result.isReferenceDoubtful()) {
        reference = {reference.text + " ⚠", Ink::Warning, toSentence(result.counts->referenceDoubt.inWords())};
    }
    cells.push_back({flags.isEmpty() ? flags : "⚠ " + flags, Ink::Warning, flags});
    if (result.counts && result.counts->isProvisional) {
        for (const std::size_t column : {TrialTable::Reference, TrialTable::Tracker}) {
            cells[column].ink = Ink::Muted;
            cells[column].tip = TrialTable::tr(
                "Provisional: the count is final within about two minutes, or when the recording stops.");
        }
    }
    return cells;
}

} // namespace

TrialTable::TrialTable(QWidget* parent) : QTableWidget(0, Flags + 1, parent) {
    setObjectName("results");
    setAccessibleName(tr("Trials"));
    setToolTip(tr("Each trial's steps, with their accuracy against the reference. Click a row to select its trial."));
    QStringList titles{tr("Trial"), tr("Belt"), tr("Reference")};
    for (const Method method : allMethods) {
        titles << toQt(titleOf(method));
    }
    setHorizontalHeaderLabels(titles << tr("Heart rate") << tr("Flags"));
    horizontalHeader()->setStretchLastSection(true);
    horizontalHeader()->setDefaultAlignment(Qt::AlignLeft);
    horizontalHeader()->setHighlightSections(false);
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    setItemDelegate(new TrialCells(this));
    setEditTriggers(NoEditTriggers);
    setSelectionBehavior(SelectRows);
    setSelectionMode(SingleSelection);
    setTabKeyNavigation(false);
    setShowGrid(false);
    setWordWrap(false);
    setAlternatingRowColors(true);
    setFrameShape(NoFrame);
    const auto choose = [this] {
        if (selectionModel()->hasSelection()) {
            Q_EMIT trialChosen(*chosenTrial());
        }
    };
    connect(this, &QTableWidget::itemSelectionChanged, this, choose);
    connect(this, &QTableWidget::cellClicked, this, choose);
    // Counts that come later can bring a scroll bar, which would cover the newest row.
    connect(verticalScrollBar(), &QScrollBar::rangeChanged, this, [this](int, int end) {
        if (m_followsNewest && !selectionModel()->hasSelection()) {
            verticalScrollBar()->setValue(end);
        }
    });
    connect(verticalScrollBar(), &QScrollBar::actionTriggered, this, [this] { m_followsNewest = false; });
}

QSize TrialTable::sizeHint() const {
    return {QTableWidget::sizeHint().width(),
            horizontalHeader()->sizeHint().height() + 4 * verticalHeader()->defaultSectionSize()};
}

void TrialTable::setResults(const std::vector<TrialResult>& results) {
    const bool hasGrown = std::ssize(results) > rowCount() && std::ssize(results) == rowCount() + 1;
    m_followsNewest = hasGrown || (m_followsNewest && std::ssize(results) == rowCount());
    if (rowCount() == 0) {
        fitColumnsToHeadings();
    }
    setRowCount(static_cast<int>(results.size()));
    setResultsFrom(0, results);
    if (hasGrown) {
        clearSelection();
        scrollToBottom();
    }
}

void TrialTable::fitColumnsToHeadings() {
    for (int column = 0; column < columnCount(); ++column) {
        setColumnWidth(column, horizontalHeader()->sectionSizeHint(column));
    }
}

/// Columns only grow: Qt's own fitting would measure every row for each cell that changes.
void TrialTable::setResultsFrom(std::size_t first, std::span<const TrialResult> results) {
    constexpr int padding = 22;
    for (auto row = static_cast<int>(first); const TrialResult& result : results) {
        const std::vector<Cell> cells = cellsOf(result);
        for (int column = 0; column < columnCount(); ++column) {
            if (item(row, column) == nullptr) {
                setItem(row, column, new QTableWidgetItem);
            }
            const Cell& cell = cells.at(static_cast<std::size_t>(column));
            const Ink ink = result.trial.isDiscarded && column != Flags ? Ink::Muted : cell.ink;
            if (item(row, column)->text() != cell.text) {
                item(row, column)->setText(cell.text);
                setColumnWidth(column,
                               std::max(columnWidth(column), fontMetrics().horizontalAdvance(cell.text) + padding));
            }
            item(row, column)->setData(inkRole, static_cast<int>(ink));
            item(row, column)->setToolTip(cell.tip.isEmpty() ? cell.tip : "<p>" + cell.tip.toHtmlEscaped());
        }
        ++row;
    }
}

std::optional<std::size_t> TrialTable::chosenTrial() const {
    const QModelIndexList rows = selectionModel()->selectedRows();
    return rowCount() == 0
               ? std::nullopt
               : std::optional(static_cast<std::size_t>(rows.isEmpty() ? rowCount() - 1 : rows.front().row()));
}

} // namespace ecgait
