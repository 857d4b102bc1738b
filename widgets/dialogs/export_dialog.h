#pragma once

#include "core/study/outputs/outputs.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>

#include <optional>

namespace ecgait {

/// What to export; the file is asked for afterwards.
class ExportDialog : public QDialog {
    Q_OBJECT

public:
    ExportDialog(std::optional<TimeSpan> selection, bool hasLegs, QWidget* parent);

    [[nodiscard]] const Output& output() const;
    [[nodiscard]] std::optional<TimeSpan> span() const;
    [[nodiscard]] bool withPersonalDetails() const;

private:
    std::optional<TimeSpan> m_selection;
    QComboBox* m_format = new QComboBox;
    QComboBox* m_range = new QComboBox;
    QCheckBox* m_personal = new QCheckBox(tr("&Include age, sex, body measures and notes"));
};

} // namespace ecgait
