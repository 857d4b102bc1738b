#include "core/files/containers/workbook.h"

#include "core/files/read_options.h"
#include "core/files/text/table.h"
#include "core/signal/error.h"
#include "core/signal/text.h"
#include "core/signal/words.h"

#include <fmt/chrono.h>
#include <pugixml.hpp>

#include <algorithm>

namespace ecgait {
namespace {

/// The names of parts have no case.
template <typename Members> auto partCalled(Members& members, std::string_view name) {
    return std::ranges::find(members, lowered(name), [](const auto& member) { return lowered(member.first); });
}

/// Some programs put a prefix before every name.
bool isCalled(std::string_view name, std::string_view wanted) { return name.substr(name.find(':') + 1) == wanted; }

pugi::xml_node childCalled(pugi::xml_node parent, std::string_view name) {
    return parent.find_child([name](pugi::xml_node child) { return isCalled(child.name(), name); });
}

pugi::xml_document parsedPart(std::string_view bytes, std::string_view name) {
    pugi::xml_document document;
    if (const pugi::xml_parse_result result = document.load_buffer(bytes.data(), bytes.size());
        !result && !bytes.empty()) {
        if (result.status == pugi::status_out_of_memory) {
            throw std::bad_alloc();
        }
        throw Error(fmt::format("the workbook is damaged in {}: {}", printable(name), lowered(result.description())));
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
    return printable(trimmed(text).substr(0, limits::longestLine));
}

/// From 0, of a reference such as "AB12".
std::size_t columnOfReference(std::string_view reference) {
    std::size_t column = 0;
    for (const char letter : reference.substr(0, 3)) {
        column = letter >= 'A' && letter <= 'Z' ? 26 * column + static_cast<std::size_t>(letter - 'A' + 1) : column;
    }
    return column - std::min<std::size_t>(column, 1);
}

std::vector<NumberStyle> stylesIn(pugi::xml_node styles, NumberStyle date) {
    std::vector<NumberStyle> found;
    for (const pugi::xml_node style : childCalled(styles, "cellXfs")) {
        const pugi::xml_attribute format = style.attribute("numFmtId");
        std::string_view code = childCalled(styles, "numFmts")
                                    .find_child_by_attribute("numFmtId", format.value())
                                    .attribute("formatCode")
                                    .value();
        std::string signs; // without colours, currencies and literal text
        while (!code.empty()) {
            const char sign = takeUpTo(code, 1)[0];
            const std::string_view passed =
                sign == '"' || sign == '[' ? cutAt(code, "\"]") : takeUpTo(code, sign == '\\' ? 1 : 0);
            signs += sign == '[' && passed.size() <= 2 ? lowered(passed) : lowered({&sign, 1});
        }
        const unsigned id = format.as_uint();
        const bool isDate = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) ||
                            (id >= 45 && id <= 58 && id != 48 && id != 49) ||
                            signs.find_first_of("ydhms") != std::string::npos;
        found.push_back(
            isDate ? date : (id == 9 || id == 10 || holds(signs, "%") ? NumberStyle::Percent : NumberStyle::Plain));
    }
    return found;
}

std::string shown(double number, NumberStyle style) {
    if (style == NumberStyle::Plain || style == NumberStyle::Percent || number < 0.0 || number > 1e6) {
        return style == NumberStyle::Percent ? fmt::format("{:.15g}%", 100.0 * number) : fmt::format("{:.15g}", number);
    }
    const std::tm time = fmt::gmtime(static_cast<std::time_t>(
        std::llround(secondsOfSheetDate(number + (style == NumberStyle::DateFrom1904 ? 1462.0 : 0.0)))));
    return fmt::format(fmt::runtime(number < 1.0 ? "{:%T}" : (number == std::floor(number) ? "{:%F}" : "{:%F %T}")),
                       time);
}

void giveSheet(pugi::xml_node sheet, const std::vector<std::string>& strings, std::span<const NumberStyle> styles,
               std::uint64_t left, const RowSink& sink) {
    Row row;
    std::deque<std::string> inlined;
    for (const pugi::xml_node node : childCalled(sheet, "sheetData")) {
        row.cells.clear();
        const std::size_t number = std::max<std::size_t>(node.attribute("r").as_uint(), row.number + 1);
        for (row.number = std::max(row.number + 1, number - std::min<std::size_t>(number, 100)); row.number < number;
             ++row.number) {
            sink(row);
        }
        for (const pugi::xml_node cell : node) {
            row.cells.resize(std::max(columnOfReference(cell.attribute("r").value()), row.cells.size()));
            const std::string_view type = cell.attribute("t").value();
            const pugi::xml_text value = childCalled(cell, "v").text();
            if (type == "s" && value.as_uint() >= strings.size()) {
                throw Error("the workbook is damaged: a cell's text is missing");
            }
            row.cells.push_back(type == "s" ? Cell(strings[value.as_uint()])
                                            : (type == "inlineStr"
                                                   ? Cell(inlined.emplace_back(textOfItem(childCalled(cell, "is"))))
                                                   : Cell(value.get(), type.empty() || type == "n")));
            if (const unsigned style = cell.attribute("s").as_uint();
                style < styles.size() && row.cells.back().isTyped && toNumber(value.get())) {
                row.cells.back() =
                    Cell(inlined.emplace_back(shown(toNumber(value.get()).value_or(0.0), styles[style])));
            }
            left -= std::min<std::uint64_t>(left, row.cells.back().size());
        }
        left -= std::min<std::uint64_t>(left, row.cells.size());
        if (left == 0) {
            throw Error("the workbook's cells take far more room than its file, past the limit; save the sheet as CSV");
        }
        sink(row);
        inlined.clear();
    }
}

} // namespace

bool Workbook::isIn(const Folder::Members& members) { return partCalled(members, "xl/workbook.xml") != members.end(); }

Workbook::Workbook(Folder::Members members) {
    const auto take = [&members](std::string_view name) {
        const auto part = partCalled(members, name);
        return part == members.end() ? std::string() : std::move(part->second);
    };
    const auto parsed = [&](std::string_view name) { return parsedPart(take(name), name); };
    const pugi::xml_document shared = parsed("xl/sharedStrings.xml");
    std::ranges::transform(shared.document_element(), std::back_inserter(*m_strings), textOfItem);
    const pugi::xml_document links = parsed("xl/_rels/workbook.xml.rels");
    const pugi::xml_document workbook = parsed("xl/workbook.xml");
    m_countsFrom1904 = childCalled(workbook.document_element(), "workbookPr").attribute("date1904").as_bool();
    m_styles = stylesIn(parsed("xl/styles.xml").document_element(),
                        m_countsFrom1904 ? NumberStyle::DateFrom1904 : NumberStyle::Date);
    for (const pugi::xml_node sheet : childCalled(workbook.document_element(), "sheets")) {
        const char* id =
            sheet.find_attribute([](pugi::xml_attribute each) { return isCalled(each.name(), "id"); }).value();
        const std::string target =
            links.document_element().find_child_by_attribute("Id", id).attribute("Target").value();
        if (std::string bytes = take(target.starts_with('/') ? target.substr(1) : "xl/" + target);
            holdsAny(bytes, {"v>", "is>"})) {
            m_sheets[sheet.attribute("name").value()] = std::move(bytes);
        }
    }
}

std::vector<std::string> Workbook::sheetNames() const {
    std::vector<std::string> names;
    std::ranges::transform(m_sheets, std::back_inserter(names), [](const auto& sheet) { return sheet.first; });
    return names;
}

TableInput Workbook::rowsOf(const std::string& sheet, const std::vector<NumberStyle>& styles) const {
    const std::string& bytes = m_sheets.at(sheet);
    const auto rows = [document = std::make_shared<pugi::xml_document>(parsedPart(bytes, sheet)), strings = m_strings,
                       styles, most = limits::alwaysUnpacked + bytes.size()](const RowSink& sink) {
        giveSheet(document->document_element(), *strings, styles, most, sink);
    };
    return {.name = sheet,
            .folder = Folder(std::make_shared<Folder::Members>(), ""),
            .format = "xlsx",
            .rows = rows,
            .countsFrom1904 = m_countsFrom1904};
}

} // namespace ecgait
