#pragma once

#include "core/files/table_format.h"

#include <QGroupBox>

class QComboBox;
class QTableWidget;

namespace ecgait {

/// How a table is taken, with a field to overrule each part, and its first rows as they then fall into columns.
class TableForm : public QGroupBox {
    Q_OBJECT

public:
    explicit TableForm(const TableFormat& given);

    [[nodiscard]] TableFormat given() const;
    void showGuess(const std::optional<TableDescription>& guess);

private:
    std::vector<QComboBox*> m_boxes; // one for each of `tableParts`
    QTableWidget* m_rows;
};

} // namespace ecgait
