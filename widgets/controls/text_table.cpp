#include "widgets/controls/text_table.h"

#include <QHeaderView>

namespace ecgait {

class TextTable::Model : public QAbstractTableModel {
public:
    Model(QStringList headings, QObject* parent) : QAbstractTableModel(parent), m_headings(std::move(headings)) {}

    /// Without a reset, which would take the user's scroll position.
    void setRows(int count, Cell cell, Cell tip) {
        if (count < m_rows) {
            beginRemoveRows({}, count, m_rows - 1);
            m_rows = count;
            endRemoveRows();
        }
        m_cell = std::move(cell);
        m_tip = std::move(tip);
        if (count > m_rows) {
            beginInsertRows({}, m_rows, count - 1);
            m_rows = count;
            endInsertRows();
        }
        if (count > 0) {
            Q_EMIT dataChanged(index(0, 0), index(count - 1, columnCount({}) - 1));
        }
    }

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override { return parent.isValid() ? 0 : m_rows; }
    [[nodiscard]] int columnCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : static_cast<int>(m_headings.size());
    }
    [[nodiscard]] QVariant data(const QModelIndex& place, int role) const override {
        if (place.isValid() && (role == Qt::DisplayRole || (role == Qt::ToolTipRole && m_tip))) {
            return (role == Qt::DisplayRole ? m_cell : m_tip)(static_cast<std::size_t>(place.row()),
                                                              static_cast<std::size_t>(place.column()));
        }
        return alignment(place.column(), role);
    }
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
        return role == Qt::DisplayRole && orientation == Qt::Horizontal ? m_headings.value(section)
                                                                        : alignment(section, role);
    }

private:
    static QVariant alignment(int column, int role) {
        const Qt::Alignment side = Qt::AlignVCenter | (column == 0 ? Qt::AlignLeft : Qt::AlignRight);
        return role == Qt::TextAlignmentRole ? QVariant(side.toInt()) : QVariant();
    }

    QStringList m_headings;
    int m_rows = 0;
    Cell m_cell;
    Cell m_tip;
};

TextTable::TextTable(const QStringList& headings) : m_model(new Model(headings, this)) {
    QTableView::setModel(m_model);
    setFrameShape(QFrame::NoFrame);
    setShowGrid(false);
    setWordWrap(false);
    setAlternatingRowColors(true);
    setSelectionMode(NoSelection);
    setFocusPolicy(Qt::TabFocus); // after a click, the arrows still belong to the plots
    setTabKeyNavigation(false);
    verticalHeader()->hide();
    verticalHeader()->setMinimumSectionSize(1);
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    if (constexpr int mostThatFit = 12; headings.size() <= mostThatFit) {
        horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    } else {
        horizontalHeader()->setMinimumSectionSize(9 * fontMetrics().averageCharWidth());
        resizeColumnsToContents();
    }
    horizontalHeader()->setSectionResizeMode(0, QHeaderView::Interactive);
    horizontalHeader()->setSectionsClickable(false);
    setColumnWidth(0, 20 * fontMetrics().averageCharWidth());
}

void TextTable::setRows(std::size_t count, Cell cell, Cell tip) {
    m_model->setRows(static_cast<int>(count), std::move(cell), std::move(tip));
}

QString figureText(std::optional<double> value, int decimals) {
    return value ? QString::number(*value, 'f', decimals) : QString();
}

} // namespace ecgait
