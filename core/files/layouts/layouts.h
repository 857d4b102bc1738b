#pragma once
// Text that does not have one row for each sample is rewritten so that it does, and then read as any table.
#include "core/files/input_file.h"
#include "core/files/read_options.h"
#include "core/signal/recording.h"

#include <functional>

namespace ecgait {

/// What the plain table cannot say itself.
struct Reshaping {
    std::string format;
    std::vector<std::string> notes;
    std::optional<StartTime> start;
    std::string markers;      ///< the name of a column of them, in lower case
    std::string acceleration; ///< a table of its own, if the file mixes such rows with the ECG's
    std::vector<std::string> rowTypes;
};

/// A text file while its layout is in question. Only its head is read until a layout asks for all.
class LaidOutText {
public:
    explicit LaidOutText(InputFile& file);

    /// The first lines that are not blank.
    [[nodiscard]] std::span<const std::string_view> head() const { return m_head; }
    /// Those of them that hold digits and lie below any titles.
    [[nodiscard]] std::span<const std::string_view> probes() const { return m_probes; }
    /// Throws `Error` beyond the limit.
    [[nodiscard]] std::string whole() const;
    /// Keeps the lines' ends, as a last line without one may be cut off.
    [[nodiscard]] std::string withEachLine(const std::function<std::string(std::string_view)>& change) const;

private:
    InputFile* m_file;
    std::string m_start;
    std::vector<std::string_view> m_head;
    std::vector<std::string_view> m_probes;
};

/// Takes a line off the front. A quoted list goes on over line ends.
std::string_view takeLine(std::string_view& text);
/// The mark that divides most of these lines, or else a blank.
[[nodiscard]] char commonSeparator(std::span<const std::string_view> lines);
/// As a cell among semicolons.
[[nodiscard]] std::string plainCell(std::string_view text);
/// Throws `Error` once a rewritten table passes the limit.
void checkPlainSize(const std::string& table);

/// Each returns the plain table, or nothing if the text is not laid out its way. It clears the options that it uses up.
std::optional<std::string> fromOtherDigits(const LaidOutText& text, ReadOptions& options, Reshaping& reshaping);
std::optional<std::string> fromWrappedLines(const LaidOutText& text, ReadOptions& options, Reshaping& reshaping);
std::optional<std::string> fromBookkeepersNegatives(const LaidOutText& text, ReadOptions& options,
                                                    Reshaping& reshaping);
std::optional<std::string> fromSplitMicrovolts(const LaidOutText& text, ReadOptions& options, Reshaping& reshaping);
std::optional<std::string> fromLabChart(const LaidOutText& text, ReadOptions& options, Reshaping& reshaping);
std::optional<std::string> fromTeleplot(const LaidOutText& text, ReadOptions& options, Reshaping& reshaping);
std::optional<std::string> fromSerialLog(const LaidOutText& text, ReadOptions& options, Reshaping& reshaping);
std::optional<std::string> fromRecordTypes(const LaidOutText& text, ReadOptions& options, Reshaping& reshaping);
std::optional<std::string> fromUnitsInCells(const LaidOutText& text, ReadOptions& options, Reshaping& reshaping);
std::optional<std::string> fromPackets(const LaidOutText& text, ReadOptions& options, Reshaping& reshaping);
std::optional<std::string> fromLongRows(const LaidOutText& text, ReadOptions& options, Reshaping& reshaping);

/// Nothing if the file is a plain table already.
[[nodiscard]] std::optional<InputFile> asPlainTable(InputFile& file, ReadOptions& options, Reshaping& reshaping);

} // namespace ecgait
