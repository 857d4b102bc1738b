#pragma once

#include "core/files/channels.h"
#include "widgets/controls/forms.h"
#include "widgets/plots/plot_stack.h"

#include <QDialog>

class QComboBox;
class QLabel;

namespace ecgait {

/// Asks what a file cannot tell, and shows what comes of the answers.
class ImportDialog : public QDialog {
    Q_OBJECT

public:
    ImportDialog(const QString& fileName, std::span<const ChannelInfo> channels, const ReadOptions& options,
                 QWidget* parent = nullptr);

    [[nodiscard]] ReadOptions options() const;
    void showPreview(const Scene& scene, const QString& summary);
    /// The dialog cannot be accepted until the next preview.
    void showProblem(const QString& cause, Remedy remedy = Remedy::None);

Q_SIGNALS:
    void changed();

private:
    [[nodiscard]] QWidget* accelerometerFileRow();

    TimeView m_time;
    QComboBox* m_ecg;
    OptionalNumber* m_rate;
    QComboBox* m_ecgUnit;
    std::array<QComboBox*, 3> m_axes{};
    QComboBox* m_accelerationUnit;
    QLineEdit* m_accelerationFile;
    PlotStack* m_preview;
    QLabel* m_summary;
    QLabel* m_problem;
    QDialogButtonBox* m_buttons;
    bool m_hasAskedForRate = false;
};

} // namespace ecgait
