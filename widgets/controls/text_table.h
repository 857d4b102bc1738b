#pragma once

#include <QTableView>

#include <functional>

namespace ecgait {

/// A read-only table of plain text. Cells are made as they come into sight, so a day's steps cost nothing.
class TextTable : public QTableView {
    Q_OBJECT

public:
    using Cell = std::function<QString(std::size_t row, std::size_t column)>;

    /// The first column is for names, the others are for figures.
    explicit TextTable(const QStringList& headings);

    void setRows(std::size_t count, Cell cell, Cell tip = {});

private:
    class Model;

    Model* m_model;
};

/// Blank without a value.
[[nodiscard]] QString figureText(std::optional<double> value, int decimals);

} // namespace ecgait
