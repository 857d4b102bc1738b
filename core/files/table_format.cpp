#include "core/files/table_format.h"

namespace ecgait {

std::span<const TablePart> tableParts() {
    static const std::vector<TablePart> parts{
        {"encoding",
         "Encoding",
         "A table's encoding, such as UTF-8, UTF-16LE, Windows-1252 or Shift_JIS",
         &TableFormat::encoding,
         {"UTF-8", "UTF-16LE", "UTF-16BE", "Windows-1252"}},
        {"separator",
         "Separator",
         "What stands between its cells: comma, semicolon, tab, bar, blanks or none",
         &TableFormat::separator,
         {"comma", "semicolon", "tab", "bar", "blanks", "none"},
         false},
        {"decimal",
         "Decimal mark",
         "Its decimal mark: point or comma",
         &TableFormat::decimalMark,
         {"point", "comma"},
         false},
        {"first-row", "First row", "The line with its first sample, counted from 1", &TableFormat::firstRow, {}},
        {"layout",
         "Layout",
         "How its samples are laid out: plain, labelled, types, packets, transposed, split or labchart",
         &TableFormat::layout,
         {"plain", "labelled", "types", "packets", "transposed", "split", "labchart"}},
        {"column-formats",
         "Columns",
         "Such as \"1=ms;3=text\". A column is text, point, comma, a unit of time, time, or a pattern like %d/%m/%Y %T",
         &TableFormat::columns,
         {}}};
    return parts;
}

} // namespace ecgait
