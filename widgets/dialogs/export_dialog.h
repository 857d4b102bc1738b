#pragma once

#include "core/study/outputs/outputs.h"

#include <QDialog>

#include <optional>

class QCheckBox;
class QComboBox;

namespace ecgait {

/// What to export; the file is asked for afterwards.
class ExportDialog : public QDialog {
    Q_OBJECT

public:
    explicit ExportDialog(std::optional<TimeSpan> selection, QWidget* parent = nullptr);

    [[nodiscard]] const Output& output() const;
    [[nodiscard]] std::optional<TimeSpan> span() const;
    [[nodiscard]] bool withPersonalDetails() const;

private:
    std::optional<TimeSpan> m_selection;
    QComboBox* m_format;
    QComboBox* m_range;
    QCheckBox* m_personal;
};

} // namespace ecgait
