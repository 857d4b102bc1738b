#include "app/window/study/study_table.h"

#include "widgets/controls/forms.h"
#include "widgets/controls/labels.h"

namespace ecgait {
namespace {

std::optional<double> numberWithin(const QString& text, double lowest, double highest, bool isNeeded = false) {
    const std::optional<double> value = numberInText(text);
    if (value ? *value < lowest || *value > highest : isNeeded || !text.isEmpty()) {
        throw Error(StudyTable::tr("That must be a number from %1 to %2.").arg(lowest).arg(highest).toStdString());
    }
    return value;
}

} // namespace

void StudyTable::setStudy(const std::shared_ptr<const StudyPlan>& plan,
                          std::shared_ptr<const std::vector<CountedFile>> files, const Study* study) {
    std::vector<std::string> own = m_own; // one that was added stays, though it is still empty
    for (const std::string& name : study != nullptr ? study->ownColumns() : std::vector<std::string>()) {
        if (std::ranges::count(own, name) == 0) {
            own.push_back(name);
        }
    }
    std::vector<Line> lines;
    for (std::size_t i = 0; i < files->size(); ++i) {
        const CountedFile& file = (*files)[i];
        for (const StudyRow& row : file.rows) {
            Line& line = lines.emplace_back(Line{&file, &row, !plan->files.at(i).listed.empty()});
            std::ranges::for_each(own, [&](const std::string& name) { line.own[name] = study->valueOf(row, name); });
        }
        if (file.rows.empty()) {
            lines.push_back({&file, nullptr, true});
        }
    }
    // A reset would take the user's place, and the cell that they are typing in.
    const bool keepsShape = lines.size() == m_lines.size() && own == m_own && !lines.empty();
    if (!keepsShape) {
        beginResetModel();
    }
    m_files = std::move(files);
    m_lines = std::move(lines);
    m_own = std::move(own);
    if (keepsShape) {
        Q_EMIT dataChanged(index(0, 0), index(rowCount({}) - 1, columnCount({}) - 1));
    } else {
        endResetModel();
    }
}

void StudyTable::addOwnColumn(const QString& name) {
    if (!name.isEmpty() && std::ranges::count(m_own, name.toStdString()) == 0) {
        beginInsertColumns({}, firstFigure(), firstFigure());
        m_own.push_back(name.toStdString());
        endInsertColumns();
    }
}

int StudyTable::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(m_lines.size());
}

int StudyTable::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : firstFigure() + static_cast<int>(m_figures.size()) + 1;
}

QVariant StudyTable::headerData(int section, Qt::Orientation orientation, int role) const {
    if (role != Qt::DisplayRole || orientation != Qt::Horizontal) {
        return {};
    }
    QStringList titles{tr("File"),     tr("Subject"), tr("Trial"),  tr("From (s)"),         tr("To (s)"),
                       tr("Activity"), tr("km/h"),    tr("By eye"), tr("Discarded because")};
    std::ranges::for_each(m_own, [&titles](const std::string& name) { titles << toQt(name); });
    std::ranges::for_each(m_figures, [&titles](const Figure* figure) { titles << toQt(figure->title); });
    return (titles << tr("Quality")).value(section);
}

QString StudyTable::textOf(const Line& line, int column) const {
    const bool isLast = column == columnCount({}) - 1;
    if (line.row == nullptr) {
        return column == File ? toQt(line.file->name) : (column == Subject ? tr("⚠ not counted") : QString());
    }
    const TrialResult& result = line.row->result;
    const Trial& trial = result.trial;
    if (isLast) {
        const std::string flags = result.flagsInWords(defaultMethod);
        return toQt(nameOf(result.quality())) + (flags.empty() || trial.isDiscarded ? QString() : ": " + toQt(flags));
    }
    if (column >= firstFigure()) {
        return toQt(m_figures.at(static_cast<std::size_t>(column - firstFigure()))->textOf(result));
    }
    if (column >= FirstOwn) {
        const auto value = line.own.find(m_own.at(static_cast<std::size_t>(column - FirstOwn)));
        return value == line.own.end() ? QString() : toQt(value->second);
    }
    const QString reason = trial.discardReason.empty() ? tr("(no reason given)") : toQt(trial.discardReason);
    return QStringList{toQt(line.file->name),
                       toQt(line.row->subject),
                       toQt(trial.name),
                       QString::number(trial.span.start.count(), 'f', 1),
                       QString::number(trial.span.end.count(), 'f', 1),
                       toQt(trial.activity),
                       numberText(trial.speedKmh),
                       numberText(trial.countedSteps),
                       trial.isDiscarded ? reason : QString()}
        .at(column);
}

QVariant StudyTable::data(const QModelIndex& cell, int role) const {
    if (role == Qt::ToolTipRole && cell.column() <= Subject && !fileAt(cell.row()).problems.empty()) {
        return "<p>" + toQt(fileAt(cell.row()).problems.front()).toHtmlEscaped();
    }
    return role == Qt::DisplayRole || role == Qt::EditRole ? textOf(lineAt(cell.row()), cell.column()) : QVariant();
}

/// What a table of trials or a rule has given is changed there.
Qt::ItemFlags StudyTable::flags(const QModelIndex& cell) const {
    const bool isEditable = cell.isValid() && !lineAt(cell.row()).isListed && cell.column() > File &&
                            cell.column() < firstFigure() && (rowAt(cell.row())->stored || cell.column() == Subject);
    return QAbstractTableModel::flags(cell).setFlag(Qt::ItemIsEditable, isEditable);
}

RowEdit StudyTable::editOf(const Line& line, int column, const QString& text) const {
    const TimeSpan span = line.row->result.trial.span;
    RowEdit edit{line.file->path, line.row->stored.value_or(0), span};
    const auto setTrial = [&edit](const auto& change) {
        edit.change = [change](ecgait::Subject&, Trial& trial) { change(trial); };
    };
    const auto set = [&]<typename Value>(Value Trial::*field, const Value& value) {
        setTrial([=](Trial& trial) { trial.*field = value; });
    };
    const std::string typed = text.toStdString();
    if (column == Subject) {
        edit.change = [typed](ecgait::Subject& subject, const Trial&) { subject.code = typed; };
        edit.touchesTrial = false;
    } else if (column == Name) {
        set(&Trial::name, typed);
    } else if (column == From || column == To) {
        const bool isStart = column == From;
        const Seconds time(*(isStart
                                 ? numberWithin(text, 0, span.end.count() - 1.0, true)
                                 : numberWithin(text, span.start.count() + 1.0, line.file->duration.count(), true)));
        setTrial([=](Trial& trial) {
            (isStart ? trial.span.start : trial.span.end) = time;
            trial.forgetCount();
        });
    } else if (column == Activity) {
        if (!text.isEmpty() && !activityNamed(text.toLower().toStdString())) {
            throw Error("The activity must be lying, sitting, standing, walking, running or empty.");
        }
        set(&Trial::activity, text.toLower().toStdString());
    } else if (column == Speed || column == ByEye) {
        set(column == Speed ? &Trial::speedKmh : &Trial::countedSteps,
            numberWithin(text, 0, column == Speed ? 45 : 1e6));
    } else if (column == Discarded) {
        setTrial([typed](Trial& trial) {
            trial.isDiscarded = !typed.empty();
            trial.discardReason = typed;
        });
    } else {
        setTrial([typed, name = m_own.at(static_cast<std::size_t>(column - FirstOwn))](Trial& trial) {
            trial.columns[name] = typed;
            std::erase_if(trial.columns, [](const auto& own) { return own.second.empty(); });
        });
    }
    return edit;
}

/// The table itself changes when the files have been counted again.
bool StudyTable::setData(const QModelIndex& cell, const QVariant& value, int role) {
    const QString text = value.toString().trimmed();
    std::vector<RowEdit> edits;
    try {
        for (const int row : m_selected.contains(cell.row()) ? m_selected : QList{cell.row()}) {
            if (role == Qt::EditRole && flags(cell.siblingAtRow(row)).testFlag(Qt::ItemIsEditable) &&
                textOf(lineAt(row), cell.column()) != text) {
                edits.push_back(editOf(lineAt(row), cell.column(), text));
            }
        }
    } catch (const Error& error) {
        Q_EMIT refused(toQt(error.what()));
        return false;
    }
    if (!edits.empty()) {
        Q_EMIT editsAsked(edits);
    }
    return !edits.empty();
}

} // namespace ecgait
