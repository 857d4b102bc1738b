#pragma once
// What the writers of outputs share, and those that have files of their own. Each throws `Error` if the recording lacks
// what it takes.
#include "core/files/csv_cells.h"
#include "core/files/output_file.h"
#include "core/signal/error.h"
#include "core/study/outputs/outputs.h"

#include <fmt/core.h>

namespace ecgait {

inline void require(bool isThere, const char* cause) {
    if (!isThere) {
        throw Error(cause);
    }
}

[[nodiscard]] inline std::string nextCell(std::optional<double> value, int decimals) {
    return value ? fmt::format(",{:.{}f}", *value, decimals) : ",";
}

/// A last column, which only a count with other settings than the published ones has.
struct ChangesColumn {
    explicit ChangesColumn(const std::string& changes)
        : heading(changes.empty() ? "" : ",changed_settings"), cell(changes.empty() ? "" : ',' + csvText(changes)) {}

    std::string heading;
    std::string cell;
};

constexpr std::string_view ratioHeading = "time_s,ratio,imf,branch,";
/// The history of IMF 6 and 7, in a row for every two seconds.
void writeRatioHistory(const OutputSource& source, OutputFile& file);

void writeContacts(const OutputSource& source, OutputFile& file);
void writePhases(const OutputSource& source, OutputFile& file);
void writeAngles(const OutputSource& source, OutputFile& file);

} // namespace ecgait
