#pragma once

#include <QDialogButtonBox>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QLineEdit>

#include <optional>

namespace ecgait {

/// A number that may be left out. It takes a point or a comma.
class OptionalNumber : public QLineEdit {
    Q_OBJECT

public:
    OptionalNumber(const QString& name, double lowest, double highest);

    [[nodiscard]] std::optional<double> value() const;
    void setValue(std::optional<double> value);
    /// Empty, or a number in the range.
    [[nodiscard]] bool isSound() const;
    /// What is wrong with it, as a sentence; nothing if it is sound.
    [[nodiscard]] QString problem(const QString& name, const QString& unit) const;

private:
    double m_lowest;
    double m_highest;
};

[[nodiscard]] QString numberText(std::optional<double> value);
[[nodiscard]] std::optional<double> numberInText(const QString& text);
/// OK and Cancel, wired to the dialog.
[[nodiscard]] QDialogButtonBox* buttonsOf(QDialog& dialog, const QString& okText);
/// Plain text that wraps, in the colour of warnings.
[[nodiscard]] QLabel* problemLabel();

} // namespace ecgait
