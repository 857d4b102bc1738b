#pragma once

#include "core/session/protocol.h"
#include "widgets/controls/forms.h"
#include "widgets/controls/labels.h"

#include <QBoxLayout>
#include <QDialog>
#include <QTableWidget>

namespace ecgait {

class ProtocolPicture;

/// Edits a protocol's table, beside a picture of it. It is accepted once the table has been saved.
class ProtocolEditor : public QDialog {
    Q_OBJECT

public:
    /// A built-in protocol, a file or nothing.
    ProtocolEditor(const QString& nameOrFile, QString folder, QWidget* parent);
    [[nodiscard]] const QString& path() const { return m_path; }

private:
    void accept() override;
    void load(const std::string& table);
    int columnNamed(const QString& name);
    void addButtons(QBoxLayout& row);
    void copyStage();
    void moveStage(int by);
    [[nodiscard]] std::string text() const;
    void check();
    void save(const QString& path);

    QString m_path;
    std::string m_comments;
    QTableWidget* m_table = new QTableWidget;
    ProtocolPicture* m_picture;
    QLabel* m_problem = problemLabel();
    QDialogButtonBox* m_buttons;
};

} // namespace ecgait
