#include "widgets/dialogs/protocol_editor.h"

#include "core/files/containers/users_table.h"
#include "core/files/csv_cells.h"
#include "core/files/output_file.h"
#include "core/files/replacing.h"
#include "core/files/text/named_rows.h"
#include "core/files/text/text_input.h"
#include "core/signal/text.h"
#include "widgets/controls/boxes.h"
#include "widgets/controls/described.h"
#include "widgets/dialogs/protocol_picture.h"

#include <QFileDialog>
#include <QHeaderView>
#include <QInputDialog>
#include <QPushButton>
#include <QRegularExpression>

namespace ecgait {

ProtocolEditor::ProtocolEditor(const QString& nameOrFile, QString folder, QWidget* parent)
    : QDialog(parent), m_path(std::move(folder)), m_picture(new ProtocolPicture),
      m_buttons(buttonsOf(*this, tr("&Save…"))) {
    setWindowTitle(tr("Protocol"));
    described(m_table, "stages", tr("One row for each stage"), tr("Stages"));
    m_table->setSelectionMode(QAbstractItemView::SingleSelection);
    m_table->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    m_table->horizontalHeader()->setMinimumSectionSize(70);
    for (const std::string_view name : protocolColumns) {
        columnNamed(toQt(name));
    }
    QLabel* hint = paragraph(
        tr("A stage lasts for its seconds. In \"until\", write operator, exhaustion, above 150 bpm or below "
           "100 bpm to end it otherwise. In \"ask\", name the values to enter at its end, such as RPE, lactate."));
    setInk(*hint, Ink::Muted);
    QBoxLayout* row = horizontalBox({});
    addButtons(*row);
    verticalBox({m_picture, {m_table, 1}, row, hint, m_problem, m_buttons}, this);
    resize(1000, 620);
    const std::string name = nameOrFile.toStdString();
    const bool isFile = !name.empty() && std::ranges::count(builtInProtocols(), name) == 0;
    m_path = isFile ? nameOrFile : QDir(m_path).filePath((name.empty() ? "protocol" : "my-" + nameOrFile) + ".csv");
    m_path.replace(QRegularExpression("\\.xlsx$", QRegularExpression::CaseInsensitiveOption), ".csv");
    try {
        load(isFile
                 ? readUsersTable(name, "seconds")
                 : (name.empty() ? "name,activity,speed_kmh,seconds\nWalk,walking,4,60\n" : loadProtocol(name).table));
        check();
    } catch (const Error& error) {
        m_problem->setText(toSentence(error.what()));
        m_buttons->button(QDialogButtonBox::Ok)->setEnabled(false);
    }
    connect(m_table, &QTableWidget::itemChanged, this, &ProtocolEditor::check);
}

void ProtocolEditor::addButtons(QBoxLayout& row) {
    const auto add = [&](const char* name, const QString& text, const QString& tip, const std::function<void()>& act) {
        QPushButton* button = described(new QPushButton(text), name, tip);
        button->setAutoDefault(false);
        connect(button, &QPushButton::clicked, this, act);
        connect(button, &QPushButton::clicked, this, &ProtocolEditor::check);
        row.addWidget(button);
    };
    add("addStage", tr("&Add a stage"), tr("Add a copy of this stage below it"), [this] { copyStage(); });
    add("removeStage", tr("&Remove"), tr("Remove this stage"), [this] { m_table->removeRow(m_table->currentRow()); });
    add("up", tr("Move &up"), tr("Make this stage earlier"), [this] { moveStage(-1); });
    add("down", tr("Move &down"), tr("Make this stage later"), [this] { moveStage(1); });
    add("addColumn", tr("Add a co&lumn…"), tr("Add a column of your own, such as a condition"), [this] {
        if (const QString name = QInputDialog::getText(this, tr("A new column"), tr("Its name:")).simplified();
            !name.isEmpty()) {
            columnNamed(name);
        }
    });
    row.addStretch();
}

int ProtocolEditor::columnNamed(const QString& name) {
    int column = 0;
    while (column < m_table->columnCount() && m_table->horizontalHeaderItem(column)->text() != name) {
        ++column;
    }
    m_table->setColumnCount(std::max(m_table->columnCount(), column + 1));
    m_table->setHorizontalHeaderItem(column, new QTableWidgetItem(name));
    return column;
}

void ProtocolEditor::load(const std::string& table) {
    for (std::string_view rest = table; !rest.empty();) {
        const std::string_view line = cutAt(rest, "\n");
        m_comments += line.starts_with("# ") ? std::string(line) + '\n' : "";
    }
    for (const NamedRow& row : readNamedRows(table, {"seconds"}, {}, OtherColumns::Kept)) {
        m_table->insertRow(m_table->rowCount());
        for (const auto& [name, cell] : row.cells) {
            if (!name.empty()) {
                const std::string& title = std::ranges::count(protocolColumns, name) > 0 ? name : row.titles->at(name);
                m_table->setItem(m_table->rowCount() - 1, columnNamed(toQt(title)),
                                 new QTableWidgetItem(toQt(withoutFormulaGuard(cell))));
            }
        }
    }
}

void ProtocolEditor::copyStage() {
    const int from = m_table->currentRow() < 0 ? m_table->rowCount() - 1 : m_table->currentRow();
    m_table->insertRow(from + 1);
    for (int column = 0; column < m_table->columnCount(); ++column) {
        if (const QTableWidgetItem* item = m_table->item(from, column)) {
            m_table->setItem(from + 1, column, item->clone());
        }
    }
    m_table->setCurrentCell(from + 1, 0);
}

void ProtocolEditor::moveStage(int by) {
    const int from = m_table->currentRow();
    if (from < 0 || from + by < 0 || from + by >= m_table->rowCount()) {
        return;
    }
    for (int column = 0; column < m_table->columnCount(); ++column) {
        QTableWidgetItem* item = m_table->takeItem(from, column);
        m_table->setItem(from, column, m_table->takeItem(from + by, column));
        m_table->setItem(from + by, column, item);
    }
    m_table->setCurrentCell(from + by, m_table->currentColumn());
}

std::string ProtocolEditor::text() const {
    std::string table;
    for (int row = -1; row < m_table->rowCount(); ++row) {
        for (int column = 0; column < m_table->columnCount(); ++column) {
            const QTableWidgetItem* item = row < 0 ? m_table->horizontalHeaderItem(column) : m_table->item(row, column);
            const QString cell = item != nullptr ? item->text().simplified() : QString();
            const std::optional<double> number =
                cell.startsWith('-') || cell.startsWith('+') ? numberInText(cell) : std::nullopt;
            table += number ? csvNumber(number) : csvValue(cell.toStdString());
            table += column + 1 < m_table->columnCount() ? ',' : '\n';
        }
    }
    return table;
}

void ProtocolEditor::check() {
    QString problem;
    try {
        m_picture->setProtocol(parseProtocol({}, text()));
    } catch (const Error& error) {
        // The table's first line holds the names.
        const QRegularExpressionMatch line = QRegularExpression("^line (\\d+)(.*)").match(toQt(error.what()));
        problem = line.hasMatch() ? tr("Stage %1%2.").arg(line.captured(1).toInt() - 1).arg(line.captured(2))
                                  : toSentence(error.what());
    }
    m_problem->setText(problem);
    m_buttons->button(QDialogButtonBox::Ok)->setEnabled(problem.isEmpty());
}

void ProtocolEditor::accept() {
    auto* dialog = new QFileDialog(this, tr("Save the protocol"), m_path, tr("Protocols (*.csv)"));
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix("csv");
    connect(dialog, &QFileDialog::fileSelected, this, &ProtocolEditor::save);
    dialog->open();
}

void ProtocolEditor::save(const QString& path) {
    try {
        checkOutput(path.toStdString(), {}, {}, true);
        writeWholeFile(path.toStdString(), m_comments + text());
        m_path = path;
        QDialog::accept();
    } catch (const Error& error) {
        m_problem->setText(toSentence(error.what()));
    }
}

} // namespace ecgait
