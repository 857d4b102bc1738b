#pragma once

#include "core/files/input_file.h"
#include "core/files/table_format.h"
#include "core/signal/recording.h"

#include <algorithm>
#include <deque>
#include <functional>

namespace ecgait {

struct Cell : std::string_view {
    // NOLINTNEXTLINE(google-explicit-constructor): any text is a cell
    Cell(std::string_view text = {}, bool typed = false) : std::string_view(text), isTyped(typed) {}

    bool isTyped; ///< its file holds it as a number, so no guess applies to its digits
};

using Cells = std::vector<Cell>;

struct Row {
    Cells cells;
    std::string_view line;  ///< as it is written, if it is
    std::size_t number = 0; ///< of that line; 0 for a title that a reader has made
    bool isUnfinished = false;
    std::string_view stamp; ///< that a serial monitor or a logger has put before the line

    [[nodiscard]] Cell at(std::size_t index) const { return index < cells.size() ? cells[index] : Cell(); }
    /// Without the empty cells at its end.
    [[nodiscard]] std::span<const Cell> filled() const;
    [[nodiscard]] std::string text() const;
    [[nodiscard]] static Row title(std::string_view text) { return {{text}, text}; }
    [[nodiscard]] static Row heading(const std::vector<std::string>& names) { return {{names.begin(), names.end()}}; }
};

/// Many cells in little memory.
struct StoredCells {
    std::string bytes;
    std::size_t count = 0;

    explicit StoredCells(std::span<const Cell> all = {}) {
        std::ranges::for_each(all, std::bind_front(&StoredCells::add, this));
    }
    void add(Cell cell);
    /// Takes the next one off the front of the bytes; after the last, an empty one.
    static Cell take(std::string_view& bytes);
};

/// A row lasts only for the call.
using RowSink = std::function<void(const Row&)>;
/// Goes through its rows from the first, as often as it is called.
using RowSource = std::function<void(const RowSink&)>;

/// Goes through the rows for as long as `use` returns true.
void forRowsWhile(const RowSource& rows, const std::function<bool(const Row&)>& use);

/// The first rows, from which all is guessed. Their digits are plain ones.
struct Head {
    explicit Head(const RowSource& source);
    Head(const Head&) = delete;

    std::deque<std::string> texts;
    std::vector<Row> rows;
    std::vector<Row> probes; ///< some with digits from the later half, which lies below any titles
    std::vector<Row> run;    ///< some from there that follow each other

    [[nodiscard]] double shareOfProbes(const std::function<bool(const Row&)>& test) const;
};

/// Cuts a line into cells, without their blanks and quotes. A blank as the separator means any run of blanks, and a
/// list between brackets stays one cell. The cells last as long as the line and the `room`.
void splitLine(std::string_view line, char separator, Cells& cells, std::string& room);
/// As text to show.
[[nodiscard]] std::vector<std::string> textsIn(std::string_view line, char separator);

constexpr char noSeparator = '\n';

/// That of the first item to pass the test, or the number of items.
std::size_t indexWhere(const auto& items, const auto& test) {
    return static_cast<std::size_t>(std::ranges::find_if(items, test) - std::ranges::begin(items));
}
template <typename List> void pushIf(List& list, bool isWanted, const typename List::value_type& value) {
    list.insert(list.end(), isWanted ? 1 : 0, value);
}

/// Rows on their way to becoming a recording.
struct TableInput {
    std::string name;
    Folder folder;
    std::string format;
    RowSource rows;
    TableFormat description;
    char separator = ';';
    InputFile* file = nullptr; ///< if they are its lines
    std::optional<StartTime> start;
    bool countsFrom1904 = false; ///< a workbook's dates may
    bool isMotion = false;       ///< they are said to hold the accelerometer
    RowSource acceleration;      ///< if the file mixes such rows with the ECG's
};

/// Guesses the encoding and the separator, unless they are `given`. The file must outlast the rows.
[[nodiscard]] TableInput rowsOfText(InputFile& file, const TableFormat& given);

} // namespace ecgait
