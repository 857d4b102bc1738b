#pragma once

#include "widgets/dialogs/subject_form.h"

#include <QDialog>

class QTableWidget;

namespace ecgait {

/// Corrects a recording's subject, trials and markers.
class DetailsDialog : public QDialog {
    Q_OBJECT

public:
    /// `metadata` needs no samples. While `isRecording`, the trials' times stay as they are.
    DetailsDialog(Recording metadata, Seconds duration, bool isRecording, QWidget* parent = nullptr);

    /// Valid once accepted.
    [[nodiscard]] const Recording& metadata() const { return m_metadata; }

private:
    void accept() override;
    [[nodiscard]] std::vector<Trial> editedTrials() const;
    [[nodiscard]] std::vector<Marker> editedMarkers() const;

    Recording m_metadata;
    Seconds m_duration;
    SubjectForm* m_subject;
    QTableWidget* m_trials;
    QTableWidget* m_markers;
    QLabel* m_problem = problemLabel();
};

} // namespace ecgait
