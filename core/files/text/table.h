#pragma once

#include "core/files/channels.h"
#include "core/files/text/cells.h"
#include "core/files/text/pattern.h"
#include "core/files/text/rows.h"
#include "core/files/text/stamp.h"
#include "core/signal/text.h"
#include "core/signal/words.h"

#include <fmt/format.h>

#include <cmath>
#include <ranges>
#include <utility>

namespace ecgait {

/// How one column's cells are written.
struct Column {
    enum class Kind : std::uint8_t { Text, Number, Clock };

    Kind kind = Kind::Text;
    DecimalMark mark = DecimalMark::Either; ///< stays open for as long as the numbers are whole
    bool hasHundreds = false;               ///< whole ones; without those, "1.141" is no thousand
    bool refusesGroups = false;             ///< beside small decimals, "1.141" is no thousand
    bool hasOddNegatives = false;           ///< "(1.5)" or "1.5-"
    std::string unitBeside;                 ///< each number
    std::string timePattern;
    std::vector<double> head; ///< its first values, or NaN
    bool hasUnclearDate = false;
    bool mayBeGrouped = false; ///< all its first cells are such as "1,273", and that mark is a surprise
    bool hasOpenMark = false;  ///< they all are, and no other column shows the mark for sure
    double gain = 1.0;         ///< value in the channel's unit = number × gain + bias
    double bias = 0.0;
    double invalid = NAN; ///< its device's mark for a missing sample; a 0 only if all of a signal's columns have it

    /// NaN for what is no number. Throws `Error` for one that is written another way than the column's.
    [[nodiscard]] double numberIn(const Cell& cell);
    /// What a cell with a mark says about the column's.
    [[nodiscard]] DecimalMark markShownBy(std::string_view cell) const;
    /// Without its unit, and with a minus.
    [[nodiscard]] std::string bare(std::string_view cell) const;
    [[nodiscard]] bool holdsWholeNumbers() const;
    /// How many of the steps from one value of the head to the next are of at least `least` and at most `most`.
    [[nodiscard]] std::size_t steps(double least, double most) const;
    [[nodiscard]] std::size_t stepsUp() const { return steps(std::numeric_limits<double>::min(), HUGE_VAL); }
    [[nodiscard]] std::size_t stepsDown() const { return steps(-HUGE_VAL, -std::numeric_limits<double>::min()); }
    [[nodiscard]] bool countsRows() const { return head.size() > 1 && 10 * steps(1.0, 1.0) >= 9 * (head.size() - 1); }
    /// Whether its head goes up as a clock does.
    [[nodiscard]] bool rises() const;
    /// The median size of the head's values.
    [[nodiscard]] double typicalSize() const;
};

/// Nothing for a missing value.
[[nodiscard]] std::optional<Column::Kind> kindOf(std::string_view cell);
/// A time, or a number in any way that a column may write it.
[[nodiscard]] bool isValueCell(std::string_view cell);
[[nodiscard]] bool isUnit(std::string_view text);
/// The voltage, time or acceleration that a cell names after its number; otherwise empty.
[[nodiscard]] std::string_view unitAfterNumber(std::string_view cell);

/// The description of a table. The steps of the guess fill it in, and reading follows it. Its rows may point to it, so
/// it stays in its place.
struct Table : TableInput {
    ReadOptions options;  ///< a layout clears those that it uses up
    bool isAsked = false; ///< the user has named the layout that is being tried, so it needs no evidence
    std::map<std::string, std::size_t> countedNotes; ///< of layouts, whose rows may be gone through more than once
    std::vector<std::string> rowTypes;               ///< that `ecgChannel` can name
    std::vector<std::string> parts;                  ///< that `part` can name
    std::map<std::size_t, std::string> givenFormats; ///< by the columns' indices
    TableDescription shown;                          ///< to the user
    std::vector<std::string> preamble;               ///< the lines above the rows
    std::size_t firstRow = 0;
    bool hasNames = false;
    std::size_t mostCells = SIZE_MAX; ///< that a row can have; more means that something has split
    std::vector<ChannelInfo> channels;
    std::vector<Column> columns;
    std::vector<std::string> notes;
    std::optional<std::size_t> clock;
    std::optional<double> secondsPerTick;
    double counterWrap = 0.0;            ///< where the clock starts again, if it is a counter that does
    bool countsPairs = false;            ///< as a Ganglion's counter does
    std::optional<std::size_t> arrivals; ///< beside such a counter, the times that show the long pauses
    bool hasUnroundedTimes = false;
    bool holdsPackets = false;      ///< for certain: each line gives rows with a stamp of their own
    bool stampsFirstSample = false; ///< of a packet, and not its last
    bool isStartFromTitle = false;  ///< dates in the rows then come first
    std::optional<Hertz> rate;
    std::string doubtAboutRate; ///< to be said if that rate is used
    DateOrder dateOrder = DateOrder::Unknown;
    ChannelChoice known;                 ///< where the labels do not tell
    std::vector<std::size_t> ecgAddends; ///< columns that add up to the ECG with `known.ecg`
    std::vector<std::size_t> markers;
    bool needsEcg = false;
    std::vector<std::string> companions; ///< may hold the accelerometer; the likeliest first
    std::vector<ChosenSignal> signals;   ///< that are read
    std::string timing;                  ///< where their times come from

    template <typename... Values> void note(fmt::format_string<const Values&...> form, const Values&... values) {
        notes.push_back(fmt::format(form, values...));
    }
    /// Such as "{} rows were passed over", unless there are none.
    void noteCount(std::string_view form, std::integral auto count) {
        pushIf(notes, count > 0, fmt::format(fmt::runtime(form), count));
    }
    /// The first column whose label holds this text, in any case.
    [[nodiscard]] std::optional<std::size_t> find(std::string_view part) const;
    /// All labels in lower case, joined by commas.
    [[nodiscard]] std::string heading() const;
    /// For a first row that holds numbers, but no samples.
    void dropFirstRow();
};

/// The one guess at how the rows are to be read, but for the parts that the options give.
void guessTable(Table& table);

// Its steps, in their order.

/// Finds the first row and the columns' formats, unless they are given. Throws `Error` if there are no numbers.
void surveyColumns(Table& table, const Head& head);
/// Reads names and units from the titles.
void labelColumns(Table& table, std::span<const Row> titles);
/// Finds the columns of times and of markers, which are no signals.
void findClock(Table& table);
/// Takes the rate, the unit, the gain and the start from titles such as "Unit,µV", and from columns that state them.
void readStatements(Table& table, const Head& head);
/// From lines such as "Sample rate: 250 Hz".
void readRate(Table& table, std::span<const std::string> lines);
/// Whether commas have cut one column at its decimal marks. Throws `Error` if they have cut several.
[[nodiscard]] bool isOneSplitColumn(const Table& table, std::span<const Row> rows);
/// Drops the first rows if they hold numbers but no samples, and says so in the notes.
void dropLeadingRows(Table& table, const Head& head);

/// Tells `onTable` how the columns are read. A decimal mark may show only late, so this follows the reading too.
void showTable(Table& table);

struct DatedLine {
    std::string words; ///< only the letters before the time
    std::string_view time;
};

/// Of a line that ends in a time of day, with or without a date.
[[nodiscard]] std::optional<DatedLine> datedLine(std::string_view line);
/// Whether a label has a word for time, in one of several languages.
[[nodiscard]] bool saysTime(std::string_view label);
inline constexpr auto namesMarkerColumn = matches<"^(?:markers?|marker channel|trigger|labchart comment)$">;
[[nodiscard]] bool namesRate(std::string_view label);
/// From "ECG [mV]", "Time (ms)", "ecg_uv", "t / s" or "X in m/s2"; otherwise empty.
[[nodiscard]] std::string unitIn(std::string_view label);
/// A whole rate, if the digits of an interval such as 0.00277778 s were only rounded from it.
[[nodiscard]] Hertz rateOfInterval(Seconds interval);
/// From text that starts with an interval, such as "5 msec" or "0,005 s".
[[nodiscard]] std::optional<Hertz> rateOfInterval(std::string_view text);

/// Spreadsheets count time in days.
constexpr double secondsInDay = 86400.0;
/// From 1970, by the clock on the wall.
[[nodiscard]] constexpr double secondsOfSheetDate(double days) { return (days - 25569.0) * secondsInDay; }
/// Whether seconds from 1970 would give a date of this century.
[[nodiscard]] constexpr bool isEpochTime(double seconds) { return seconds > 9.5e8 && seconds < 4e9; }
/// The unit, from seconds to nanoseconds, in which a count from 1970 gives such a date; otherwise NaN.
[[nodiscard]] double tickOfEpoch(double count);

} // namespace ecgait
