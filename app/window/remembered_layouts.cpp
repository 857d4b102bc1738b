// The part of the preferences that says how to read tables of each layout.
#include "app/window/preferences.h"
#include "widgets/controls/labels.h"

namespace ecgait {

std::optional<ReadOptions> Preferences::readOptions(const QString& layout) const {
    const auto text = [&](const char* key) {
        return m_file.value(QString("layouts/%1/%2").arg(layout, key)).toString();
    };
    const auto unit = [&](const char* key) {
        return text(key).isEmpty() ? std::nullopt : std::optional(text(key).toStdString());
    };
    if (!m_file.contains(QString("layouts/%1/rate").arg(layout))) {
        return std::nullopt;
    }
    ReadOptions options{.ecgUnit = unit("ecg_unit"), .accelerationUnit = unit("acc_unit")};
    if (const std::optional<double> rate = numberInText(text("rate"))) {
        options.rate = Hertz(*rate);
    }
    if (const int column = text("ecg_column").toInt(); column > 0) {
        options.ecgColumn = column;
    }
    const auto columns = [&](const std::string& key) {
        std::vector<int> numbers;
        for (const QString& word : text(key.c_str()).split(' ', Qt::SkipEmptyParts)) {
            numbers.push_back(word.toInt());
        }
        return numbers;
    };
    if (const std::vector<int> axes = columns("acc_columns"); axes.size() == 3) {
        options.accelerationColumns = {axes[0], axes[1], axes[2]};
    }
    for (const Place place : legPlaces) {
        if (const std::vector<int> axes = columns(std::string(keyOf(place)) + "_columns"); axes.size() == 3) {
            options.legColumns[place] = {axes[0], axes[1], axes[2]};
        }
        if (const std::vector<int> sites = columns(std::string(keyOf(place)) + "_pressure"); !sites.empty()) {
            options.pressureColumns[place] = sites;
        }
    }
    for (const TablePart& part : tableParts()) {
        options.table.*part.value = text(part.key.c_str()).toStdString();
    }
    options.dateOrder = text("date_order") == "dmy"
                            ? DateOrder::DayFirst
                            : (text("date_order") == "mdy" ? DateOrder::MonthFirst : DateOrder::Unknown);
    return options;
}

void Preferences::setReadOptions(const QString& layout, const ReadOptions& options) {
    const auto put = [&](const char* key, const QString& text) {
        store(QString("layouts/%1/%2").arg(layout, key), text);
    };
    const auto putColumns = [&](const std::string& key, std::span<const int> columns) {
        QStringList words;
        for (const int column : columns) {
            words << QString::number(column);
        }
        put(key.c_str(), words.join(' '));
    };
    put("rate", options.rate ? numberText(options.rate->count()) : QString());
    put("ecg_column", numberText(options.ecgColumn));
    put("ecg_unit", toQt(options.ecgUnit.value_or("")));
    putColumns("acc_columns", options.accelerationColumns ? *options.accelerationColumns : std::span<const int>());
    for (const Place place : legPlaces) {
        putColumns(std::string(keyOf(place)) + "_columns",
                   options.legColumns.contains(place) ? options.legColumns.at(place) : std::span<const int>());
    }
    for (const Place foot : {Place::LeftFoot, Place::RightFoot}) {
        putColumns(std::string(keyOf(foot)) + "_pressure",
                   options.pressureColumns.contains(foot) ? options.pressureColumns.at(foot) : std::span<const int>());
    }
    for (const TablePart& part : tableParts()) {
        put(part.key.c_str(), toQt(options.table.*part.value));
    }
    put("date_order",
        options.dateOrder == DateOrder::Unknown ? "" : (options.dateOrder == DateOrder::DayFirst ? "dmy" : "mdy"));
    put("acc_unit", toQt(options.accelerationUnit.value_or("")));
}

} // namespace ecgait
