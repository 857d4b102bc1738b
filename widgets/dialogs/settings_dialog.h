#pragma once

#include "core/counting/settings.h"
#include "widgets/controls/forms.h"

#include <QDialog>

namespace ecgait {

/// Edits the settings of the published method. It cannot be accepted while they contradict each other.
class SettingsDialog : public QDialog {
    Q_OBJECT

public:
    explicit SettingsDialog(const AnalysisSettings& settings, QWidget* parent = nullptr);
    [[nodiscard]] AnalysisSettings settings() const;
    /// Adds a choice of saved settings. `load` may throw `Error`.
    void offer(const std::vector<std::string>& names, const std::function<AnalysisSettings(const std::string&)>& load);

private:
    void fill(const AnalysisSettings& settings);
    void check();

    QLabel* m_problem = problemLabel();
    QPushButton* m_ok = nullptr;
};

} // namespace ecgait
