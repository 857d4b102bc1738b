#pragma once

#include "core/training/training.h"
#include "widgets/controls/labels.h"

#include <QComboBox>
#include <QDialog>

namespace ecgait {

class TextTable;

/// The choice of classifier and features, and the confusion matrix that they give.
class TrainingDialog : public QDialog {
    Q_OBJECT

public:
    explicit TrainingDialog(QWidget* parent = nullptr);

    [[nodiscard]] FeatureSet features() const;
    /// Takes the last result away.
    void showMessage(const QString& text);
    void showTraining(const Training& training);

Q_SIGNALS:
    void featuresChanged();
    void saveAsked();

private:
    QComboBox* m_features = new QComboBox;
    TextTable* m_table;
    QLabel* m_message = paragraph({}, "trainingMessage");
    QPushButton* m_save = nullptr;
};

} // namespace ecgait
