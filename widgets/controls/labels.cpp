#include "widgets/controls/labels.h"

#include "core/signal/text.h"

#include <QFileInfo>
#include <QMessageBox>

namespace ecgait {

QString safeToShow(QString text) {
    std::replace_if(
        text.begin(), text.end(), [](QChar c) { return c != '\n' && c != '\t' && steersDisplay(c.unicode()); }, ' ');
    return text;
}

QString toQt(std::string_view utf8) {
    return safeToShow(QString::fromUtf8(utf8.data(), static_cast<qsizetype>(utf8.size())));
}

QString pathText(const std::filesystem::path& path) { return QString::fromStdString(path.string()); }

QString fileNameText(const QString& path) { return safeToShow(QFileInfo(path).fileName()); }

QString toSentence(std::string_view utf8) {
    const QString text = toQt(utf8);
    return text.left(1).toUpper() + text.mid(1) + (text.endsWith('.') ? "" : ".");
}

QStringList toSentences(const std::vector<std::string>& texts) {
    QStringList sentences;
    std::ranges::transform(texts, std::back_inserter(sentences), toSentence);
    return sentences;
}

QString clockText(Seconds time, int decimals) {
    const double steps = std::pow(10.0, decimals);
    const double seconds = std::round(std::max(time.count(), 0.0) * steps) / steps;
    const auto minutes = static_cast<int>(seconds / 60.0);
    const QString tail =
        QString("%1").arg(seconds - 60.0 * minutes, decimals > 0 ? 3 + decimals : 2, 'f', decimals, '0');
    if (minutes < 60) {
        return QString("%1:%2").arg(minutes).arg(tail);
    }
    return QString("%1:%2:%3").arg(minutes / 60).arg(minutes % 60, 2, 10, QChar('0')).arg(tail);
}

QString shortNumber(double value) {
    const double size = std::abs(value);
    QString text = QString::number(size < 1e-12 ? 0.0 : value, 'g', 3);
    if (size >= 999'500.0) {
        text = QString::number(value / 1e6, 'g', 3) + 'M';
    } else if (size >= 999.5) {
        text = QString::number(value / 1e3, 'g', 3) + 'k';
    }
    return text.replace('-', u'−');
}

QLabel* plainLabel(const QString& text, const QString& name) {
    auto* label = new QLabel(safeToShow(text));
    label->setObjectName(name);
    label->setTextFormat(Qt::PlainText);
    return label;
}

QLabel* mutedLabel(const QString& text, const QString& name) {
    QLabel* label = plainLabel(text, name);
    label->setForegroundRole(QPalette::PlaceholderText);
    return label;
}

QLabel* paragraph(const QString& text, const QString& name) {
    QLabel* label = plainLabel(text, name);
    label->setWordWrap(true);
    return label;
}

void setInk(QLabel& label, Ink ink) {
    QPalette palette = label.palette();
    palette.setColor(QPalette::WindowText, colourOf(ink));
    label.setPalette(palette);
}

void showProblem(QWidget* parent, const QString& title, const QString& text) {
    auto* box = new QMessageBox(QMessageBox::Warning, title, safeToShow(text), QMessageBox::Ok, parent);
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
}

} // namespace ecgait
