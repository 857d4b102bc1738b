#pragma once

#include "core/files/channels.h"
#include "core/files/text/cells.h"
#include "core/files/text/text_input.h"
#include "core/signal/recording.h"

namespace ecgait {

struct Column {
    enum class Kind : std::uint8_t { Text, Number, Clock };

    Kind kind = Kind::Text;
    DecimalMark mark = DecimalMark::Either;
    std::vector<double> head; ///< its first values, or NaN
    bool hasUnclearDate = false;
    bool mayBeGrouped = false; ///< all its first cells are such as "1,273", whose mark is taken for a decimal one
    /// Value in the channel's unit = number × gain + bias.
    double gain = 1.0;
    double bias = 0.0;

    [[nodiscard]] bool holdsWholeNumbers() const;
    /// Whether its head goes up as a clock does.
    [[nodiscard]] bool rises() const;
    /// The median size of the head's values.
    [[nodiscard]] double typicalSize() const;
};

/// What the head of a text file tells about it. A maker's dialect may then correct and complete it.
struct Table {
    std::string name;
    Folder folder;
    std::string format = "csv";
    std::vector<std::string> preamble; ///< the lines above the rows, as UTF-8
    std::size_t firstLine = 1;
    char separator = ',';
    bool hasNames = false;
    std::size_t mostCells = SIZE_MAX; ///< that a row can have; more means that something has split
    std::vector<ChannelInfo> channels;
    std::vector<Column> columns;
    std::vector<std::string> notes;

    std::optional<std::size_t> clock;
    std::optional<double> secondsPerTick;
    double counterWrap = 0.0; ///< where the clock starts again, if it is a counter that does
    bool hasUnroundedTimes = false;
    std::optional<Hertz> rate;
    std::string doubtAboutRate; ///< to be said if that rate is used
    DateOrder dateOrder = DateOrder::Unknown;
    ChannelChoice known;                 ///< where the labels do not tell
    std::vector<std::size_t> ecgAddends; ///< columns that add up to the ECG with `known.ecg`
    std::optional<std::size_t> markers;
    bool needsEcg = false;
    std::string hint; ///< what to do if it has none
    std::optional<StartTime> start;
    std::vector<std::string> companions; ///< may hold the accelerometer; the likeliest first

    /// The first column whose label holds this text, in any case.
    [[nodiscard]] std::optional<std::size_t> find(std::string_view part) const;
    /// All labels in lower case, joined by commas.
    [[nodiscard]] std::string heading() const;
    /// For a first row that holds numbers, but no samples.
    void dropFirstRow();
};

/// Neither blank nor a comment.
[[nodiscard]] bool isFilled(std::string_view line);
/// A line that starts with "#", "%" or "//", unless it is a spreadsheet's word for a missing value.
[[nodiscard]] bool isComment(std::string_view firstCell);

/// Throws `Error` if there is no table of numbers.
[[nodiscard]] Table surveyTable(InputFile& file);

} // namespace ecgait
