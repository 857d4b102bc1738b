#include "widgets/dialogs/table_form.h"

#include "core/signal/text.h"
#include "widgets/controls/described.h"
#include "widgets/controls/labels.h"

#include <QComboBox>
#include <QFormLayout>
#include <QHBoxLayout>
#include <QHeaderView>
#include <QLineEdit>
#include <QTableWidget>

namespace ecgait {

TableForm::TableForm(const TableFormat& given) : QGroupBox(tr("The table")), m_rows(new QTableWidget) {
    setObjectName("tableForm");
    auto* form = new QFormLayout;
    for (const TablePart& part : tableParts()) {
        QComboBox* box = m_boxes.emplace_back(described(new QComboBox, toQt(part.key), toQt(part.help)));
        box->setEditable(true);
        box->lineEdit()->setReadOnly(!part.takesOthers);
        box->setInsertPolicy(QComboBox::NoInsert);
        box->setMinimumContentsLength(22);
        box->addItem({});
        std::ranges::for_each(part.choices, [box](const std::string& choice) { box->addItem(toQt(choice)); });
        box->setEditText(toQt(given.*part.value));
        form->addRow(toQt(part.title), box);
    }
    described(m_rows, "firstRows", tr("The first rows, as they fall into columns"), tr("First rows"));
    m_rows->setEditTriggers(QAbstractItemView::NoEditTriggers);
    m_rows->setTabKeyNavigation(false);
    m_rows->verticalHeader()->hide();
    m_rows->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 4);
    auto* layout = new QHBoxLayout(this);
    layout->addLayout(form);
    layout->addWidget(m_rows, 1);
    setVisible(given != TableFormat());
}

TableFormat TableForm::given() const {
    TableFormat format;
    for (std::size_t i = 0; const TablePart& part : tableParts()) {
        format.*part.value = m_boxes[i++]->currentText().trimmed().toStdString();
    }
    return format;
}

void TableForm::showGuess(const std::optional<TableDescription>& guess) {
    constexpr std::size_t mostColumns = 40;
    if (!guess) { // the boxes stay, as they may be what went wrong
        m_rows->setColumnCount(0);
        return;
    }
    const TableDescription& table = *guess;
    for (std::size_t i = 0; const TablePart& part : tableParts()) {
        m_boxes[i]->lineEdit()->setPlaceholderText(toQt(printable(table.format.*part.value)));
        m_boxes[i++]->setEnabled(!(table.format.*part.value).empty());
    }
    const std::size_t columns = std::min(table.names.size(), mostColumns);
    m_rows->clear();
    m_rows->setColumnCount(static_cast<int>(columns));
    m_rows->setRowCount(static_cast<int>(table.firstRows.size()));
    for (std::size_t column = 0; column < columns; ++column) {
        m_rows->setHorizontalHeaderItem(
            static_cast<int>(column),
            new QTableWidgetItem(QString::number(column + 1) + "  " + toQt(table.names[column])));
        for (int row = 0; const std::vector<std::string>& cells : table.firstRows) {
            m_rows->setItem(row++, static_cast<int>(column),
                            new QTableWidgetItem(column < cells.size() ? toQt(cells[column].substr(0, 60)) : ""));
        }
    }
    m_rows->resizeColumnsToContents();
    show();
}

} // namespace ecgait
