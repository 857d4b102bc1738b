#pragma once

#include "core/files/channels.h"
#include "widgets/controls/forms.h"
#include "widgets/controls/labels.h"
#include "widgets/dialogs/table_form.h"
#include "widgets/plots/plot_stack.h"

#include <QDialog>
#include <QFormLayout>

class QComboBox;

namespace ecgait {

/// Asks what a file cannot tell, and shows what comes of the answers.
class ImportDialog : public QDialog {
    Q_OBJECT

public:
    ImportDialog(const QString& fileName, std::span<const ChannelInfo> channels, const ReadOptions& options,
                 QWidget* parent = nullptr);

    [[nodiscard]] ReadOptions options() const;
    /// A sentence about an answer that is only half given; otherwise empty.
    [[nodiscard]] QString whatIsMissing() const;
    [[nodiscard]] const std::vector<ChannelInfo>& channels() const { return m_channels; }

    /// What the file has to choose from with the present answers. A field shows only if there is a choice.
    void offer(const NeedsChoice& question);
    void showTable(const std::optional<TableDescription>& table) { m_table->showGuess(table); }
    void showPreview(const Scene& scene, const QString& summary);
    /// The dialog cannot be accepted until the next preview.
    void showProblem(const QString& cause, Remedy remedy = Remedy::None);

Q_SIGNALS:
    void changed();

private:
    using AxisBoxes = std::array<QComboBox*, 3>;

    void addFileRows(const ReadOptions& options);
    void addChestRows(const ReadOptions& options);
    void addLegRows(const ReadOptions& options);
    [[nodiscard]] QComboBox* channelBox(const QString& name, const QString& tip, std::optional<int> chosen);
    [[nodiscard]] QWidget* axesRow(Place place, const std::optional<std::array<int, 3>>& chosen);
    [[nodiscard]] QWidget* accelerometerFileRow();

    TimeView m_time;
    std::vector<ChannelInfo> m_channels;
    QFormLayout* m_form = new QFormLayout;
    QComboBox* m_part = nullptr;
    QComboBox* m_rowType = nullptr;
    QComboBox* m_dateOrder = nullptr;
    QComboBox* m_ecg = nullptr;
    OptionalNumber* m_rate = nullptr;
    QComboBox* m_ecgUnit = nullptr;
    std::vector<QComboBox*> m_channelBoxes;
    std::map<Place, AxisBoxes> m_axes;
    std::map<Place, QLineEdit*> m_pressure;
    QComboBox* m_accelerationUnit = nullptr;
    QLineEdit* m_accelerationFile = nullptr;
    TableForm* m_table;
    PlotStack* m_preview;
    QLabel* m_summary = paragraph({}, "summary");
    QLabel* m_problem = problemLabel();
    QDialogButtonBox* m_buttons;
    bool m_hasLegs = false;
    bool m_hasAskedForRate = false;
};

} // namespace ecgait
