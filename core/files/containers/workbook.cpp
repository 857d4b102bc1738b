#include "core/files/containers/workbook.h"

#include "core/files/layouts/layouts.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>
#include <pugixml.hpp>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

constexpr const char* workbookPart = "xl/workbook.xml";

/// Some programs put a prefix before every name.
bool isCalled(std::string_view name, std::string_view wanted) { return name.substr(name.find(':') + 1) == wanted; }

pugi::xml_node childCalled(pugi::xml_node parent, std::string_view name) {
    return parent.find_child([name](pugi::xml_node child) { return isCalled(child.name(), name); });
}

/// Parses it where it lies, so each part serves only once. A part that is not there is empty.
pugi::xml_document parsedPart(Folder::Members& members, const std::string& name) {
    pugi::xml_document document;
    if (const auto part = members.find(name); part != members.end()) {
        if (const pugi::xml_parse_result result =
                document.load_buffer_inplace(part->second.data(), part->second.size());
            !result) {
            if (result.status == pugi::status_out_of_memory) {
                throw std::bad_alloc();
            }
            throw Error(
                fmt::format("the workbook is damaged in {}: {}", printable(name), lowered(result.description())));
        }
    }
    return document;
}

/// Text comes whole, or in runs that each have a style.
std::string textOfItem(pugi::xml_node item) {
    std::string text;
    for (const pugi::xml_node child : item) {
        text += isCalled(child.name(), "t")
                    ? child.child_value()
                    : (isCalled(child.name(), "r") ? childCalled(child, "t").child_value() : "");
    }
    return plainCell(text);
}

/// From 0, of a reference such as "AB12".
std::size_t columnOfReference(std::string_view reference) {
    std::size_t column = 0;
    for (const char letter : reference.substr(0, 3)) {
        column = letter >= 'A' && letter <= 'Z' ? 26 * column + static_cast<std::size_t>(letter - 'A' + 1) : column;
    }
    return column - std::min<std::size_t>(column, 1);
}

std::string tableOfSheet(pugi::xml_node sheet, const std::vector<std::string>& strings, std::uint64_t& left) {
    std::string table;
    std::size_t lines = 0;
    for (const pugi::xml_node row : childCalled(sheet, "sheetData")) {
        const std::size_t number = std::max<std::size_t>(row.attribute("r").as_uint(), lines + 1);
        table.append(std::min<std::size_t>(number - std::exchange(lines, number) - 1, 100), '\n');
        std::size_t column = 0;
        for (const pugi::xml_node cell : row) {
            const std::size_t place =
                std::max(columnOfReference(cell.attribute("r").value()), cell == row.first_child() ? 0 : column + 1);
            table.append(place - std::exchange(column, place), ';');
            const std::string_view type = cell.attribute("t").value();
            const pugi::xml_node value = childCalled(cell, "v");
            if (type == "s" && value.text().as_uint() >= strings.size()) {
                throw Error("the workbook is damaged: a cell's text is missing");
            }
            table += type == "s"
                         ? strings[value.text().as_uint()]
                         : (type == "inlineStr" ? textOfItem(childCalled(cell, "is")) : plainCell(value.child_value()));
            if (table.size() > left) {
                throw Error(
                    "the workbook's cells take far more room than its file, past the limit; save the sheet as CSV");
            }
        }
        table += '\n';
    }
    left -= std::min<std::uint64_t>(left, table.size());
    return table;
}

} // namespace

bool isWorkbook(const Folder::Members& members) { return members.contains(workbookPart); }

Folder::Members sheetsAsTables(Folder::Members members) {
    std::uint64_t left = limits::alwaysUnpacked;
    for (const auto& [name, bytes] : members) {
        left += bytes.size();
    }
    std::vector<std::string> strings;
    const pugi::xml_document shared = parsedPart(members, "xl/sharedStrings.xml");
    for (const pugi::xml_node item : shared.document_element()) {
        strings.push_back(textOfItem(item));
    }
    const pugi::xml_document links = parsedPart(members, "xl/_rels/workbook.xml.rels");
    const pugi::xml_document workbook = parsedPart(members, workbookPart);
    Folder::Members sheets;
    for (const pugi::xml_node sheet : childCalled(workbook.document_element(), "sheets")) {
        const char* id =
            sheet.find_attribute([](pugi::xml_attribute each) { return isCalled(each.name(), "id"); }).value();
        const std::string target =
            links.document_element().find_child_by_attribute("Id", id).attribute("Target").value();
        const pugi::xml_document cells =
            parsedPart(members, target.starts_with('/') ? target.substr(1) : "xl/" + target);
        if (std::string table = tableOfSheet(cells.document_element(), strings, left); !trimmed(table).empty()) {
            sheets[sheet.attribute("name").value()] = std::move(table);
        }
    }
    return sheets;
}

} // namespace ecgait
