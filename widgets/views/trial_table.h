#pragma once

#include "core/study/trial_result.h"

#include <QTableWidget>

namespace ecgait {

/// A row for each trial: the reference, and the steps and accuracy of each method.
class TrialTable : public QTableWidget {
    Q_OBJECT

public:
    /// Between the reference and the flags there is a column for each method.
    enum Column : std::uint8_t {
        Name,
        Belt,
        Reference,
        Tracker,
        Selection,
        Imf6,
        Heart = Reference + allMethods.size() + 1,
        Flags
    };

    explicit TrialTable(QWidget* parent = nullptr);
    void setResults(const std::vector<TrialResult>& results);
    /// For some of the rows that there are, at a cost that does not grow with the others.
    void setResultsFrom(std::size_t first, std::span<const TrialResult> results);
    /// The one that is selected, or else the last.
    [[nodiscard]] std::optional<std::size_t> chosenTrial() const;
    /// High enough for four whole rows.
    [[nodiscard]] QSize sizeHint() const override;

Q_SIGNALS:
    void trialChosen(std::size_t index);

private:
    void fitColumnsToHeadings();

    bool m_followsNewest = false;
};

} // namespace ecgait
