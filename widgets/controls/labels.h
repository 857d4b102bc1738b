#pragma once

#include "core/signal/units.h"
#include "widgets/controls/theme.h"

#include <QLabel>

#include <filesystem>
#include <string_view>

namespace ecgait {

/// Without the characters that would turn it around or hide a part of it. Lines and tabs stay.
[[nodiscard]] QString safeToShow(QString text);
/// Safe to show, and so not for a path that is to be opened.
[[nodiscard]] QString toQt(std::string_view utf8);
[[nodiscard]] QString pathText(const std::filesystem::path& path);
/// Safe to show.
[[nodiscard]] QString fileNameText(const QString& path);
/// An error's text, with a capital and a full stop.
[[nodiscard]] QString toSentence(std::string_view utf8);
[[nodiscard]] QStringList toSentences(const std::vector<std::string>& texts);
/// Such as "12:07" or "1:02:03.25".
[[nodiscard]] QString clockText(Seconds time, int decimals = 0);
/// With three significant digits, such as "0.25", "12k" or "1.5M".
[[nodiscard]] QString shortNumber(double value);

/// Left to itself, a label takes a file name with a `<` for markup.
[[nodiscard]] QLabel* plainLabel(const QString& text = {}, const QString& name = {});
/// The same in the colour of hints.
[[nodiscard]] QLabel* mutedLabel(const QString& text = {}, const QString& name = {});
/// A plain label that wraps.
[[nodiscard]] QLabel* paragraph(const QString& text, const QString& name = {});
void setInk(QLabel& label, Ink ink);
/// Shows a message as plain text, without blocking.
void showProblem(QWidget* parent, const QString& title, const QString& text);

} // namespace ecgait
