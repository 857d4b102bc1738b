#pragma once

#include "core/study/figures.h"
#include "core/study/report/study.h"

#include <QAbstractTableModel>

namespace ecgait {

/// A change to one of a study's rows, as it is made in the annotations of that row's file.
struct RowEdit {
    std::filesystem::path file;
    std::size_t stored;
    TimeSpan span; ///< of that trial, to tell that it is still there
    std::function<void(Subject&, Trial&)> change;
    bool touchesTrial = true;
};

/// A row for each trial, and one for each file that has none. What is kept with the recordings can be edited.
class StudyTable : public QAbstractTableModel {
    Q_OBJECT

public:
    enum Column : std::uint8_t { File, Subject, Name, From, To, Activity, Speed, ByEye, Discarded, FirstOwn };

    using QAbstractTableModel::QAbstractTableModel;

    /// `study` is null if no file has a trial.
    void setStudy(const std::shared_ptr<const StudyPlan>& plan, std::shared_ptr<const std::vector<CountedFile>> files,
                  const Study* study);
    void addOwnColumn(const QString& name);
    /// The rows that an edit also holds for.
    void setSelectedRows(QList<int> rows) { m_selected = std::move(rows); }
    [[nodiscard]] const CountedFile& fileAt(int row) const { return *lineAt(row).file; }
    /// Null for a file without trials.
    [[nodiscard]] const StudyRow* rowAt(int row) const { return lineAt(row).row; }

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override;
    [[nodiscard]] int columnCount(const QModelIndex& parent) const override;
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    [[nodiscard]] QVariant data(const QModelIndex& cell, int role) const override;
    [[nodiscard]] Qt::ItemFlags flags(const QModelIndex& cell) const override;
    bool setData(const QModelIndex& cell, const QVariant& value, int role) override;

Q_SIGNALS:
    void editsAsked(const std::vector<ecgait::RowEdit>& edits);
    void refused(const QString& why);

private:
    struct Line {
        const CountedFile* file;
        const StudyRow* row;
        bool isListed;
        OwnColumns own;
    };

    [[nodiscard]] const Line& lineAt(int row) const { return m_lines.at(static_cast<std::size_t>(row)); }
    [[nodiscard]] int firstFigure() const { return FirstOwn + static_cast<int>(m_own.size()); }
    [[nodiscard]] QString textOf(const Line& line, int column) const;
    /// Throws `Error` for a value that the column cannot have.
    [[nodiscard]] RowEdit editOf(const Line& line, int column, const QString& text) const;

    std::shared_ptr<const std::vector<CountedFile>> m_files;
    std::vector<Line> m_lines;
    std::vector<std::string> m_own;
    std::vector<const Figure*> m_figures = mainFigures();
    QList<int> m_selected;
};

} // namespace ecgait
