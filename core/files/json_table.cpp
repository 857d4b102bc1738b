#include "core/files/json_table.h"

#include "core/files/channels.h"
#include "core/files/layouts/layouts.h"
#include "core/signal/text.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <sstream>

namespace ecgait {
namespace {

using AnyJson = nlohmann::json;

/// A value or a list, under the keys that lead to it.
struct JsonField {
    std::string name;
    const AnyJson* value;
};

constexpr std::size_t mostFields = 200;

void addFields(const AnyJson& value, const std::string& name, std::vector<JsonField>& fields) {
    if (value.is_object()) {
        for (const auto& [key, inner] : value.items()) {
            addFields(inner, (name.empty() ? "" : name + ' ') + plainCell(key.substr(0, 60)), fields);
        }
    } else if (value.is_array() && value.size() == 1 && value[0].is_structured()) {
        addFields(value[0], name, fields);
    } else if (fields.size() < mostFields) {
        fields.push_back({name, &value});
    }
}

std::string cellOfJson(const AnyJson& value) {
    return value.is_null() ? "NaN" : plainCell(value.is_string() ? value.get<std::string>() : value.dump());
}

std::string rowsOfObjects(const JsonField& list) {
    std::vector<std::string> names;
    std::vector<JsonField> fields;
    std::string rows;
    for (const AnyJson& object : *list.value) {
        fields.clear();
        addFields(object, "", fields);
        std::vector<std::string> cells(names.size());
        for (const JsonField& field : fields) {
            const auto column = static_cast<std::size_t>(std::ranges::find(names, field.name) - names.begin());
            if (column == names.size() && column < mostFields) {
                names.push_back(field.name);
                cells.emplace_back();
            }
            if (column < cells.size()) {
                cells[column] = cellOfJson(*field.value);
            }
        }
        rows += fmt::format("{};\n", fmt::join(cells, ";"));
        checkPlainSize(rows);
    }
    return fmt::format("{};\n", fmt::join(names, ";")) + rows;
}

std::string columnsOfLists(std::vector<JsonField> lists, std::size_t length) {
    std::erase_if(lists, [&](const JsonField& list) {
        return list.value->size() != length || list.value->front().is_structured();
    });
    std::string table;
    for (const JsonField& list : lists) {
        table += list.name + ';';
    }
    for (std::size_t row = 0; row < length; ++row) {
        table += '\n';
        for (const JsonField& list : lists) {
            table += cellOfJson((*list.value)[row]) + ';';
        }
        checkPlainSize(table);
    }
    return table + '\n';
}

void emptyFromWithin(AnyJson& value) {
    if (value.is_structured()) {
        std::for_each(value.begin(), value.end(), emptyFromWithin);
        value.clear();
    }
}

} // namespace

std::optional<std::string> tableOfJson(const std::string& text) {
    // The library's own destructor allocates, and so would end the program once memory has run out.
    AnyJson document;
    const std::unique_ptr<AnyJson, void (*)(AnyJson*)> guard(&document, [](AnyJson* all) { emptyFromWithin(*all); });
    try {
        std::istringstream(text) >> document;
    } catch (const AnyJson::exception&) {
        return std::nullopt;
    }
    std::vector<JsonField> fields;
    addFields(document, "", fields);
    std::string titles;
    std::vector<JsonField> lists;
    for (const JsonField& field : fields) {
        if (field.value->is_array() && field.value->size() > 1 && !field.value->front().is_array()) {
            lists.push_back(field);
        } else if (field.value->is_number() || field.value->is_string()) {
            const bool isRate = field.name == "rate" || field.name == "hz" || field.name.ends_with("frequency");
            titles +=
                fmt::format("# {}: {}\n", isRate ? "sample rate" : field.name, cellOfJson(*field.value).substr(0, 100));
        }
    }
    if (lists.empty()) {
        return std::nullopt;
    }
    const JsonField main = std::ranges::max(
        lists, {}, [](const JsonField& list) { return std::pair(namesEcg(list.name), list.value->size()); });
    return titles + (main.value->front().is_object() ? rowsOfObjects(main) : columnsOfLists(lists, main.value->size()));
}

} // namespace ecgait
