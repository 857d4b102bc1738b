#pragma once

#include "core/files/companions.h"
#include "core/files/text/table.h"

namespace ecgait {

/// Each tells whether a table is in its maker's dialect and, if so, fills in what that maker leaves unsaid.
bool asAttys(Table& table);
bool asBiopac(Table& table);
bool asEcgLogger(Table& table);
bool asLepu(Table& table);
bool asMovesenseCsv(Table& table);
bool asOpenBci(Table& table);
bool asOpenSignals(Table& table);
bool asOwnCsv(Table& table);
bool asPolarSensorLogger(Table& table);
bool asShimmer(Table& table);
bool asZephyr(Table& table);

inline void applyDialects(Table& table) {
    for (const auto dialect : {asOpenSignals, asBiopac, asOpenBci, asZephyr, asShimmer, asPolarSensorLogger,
                               asEcgLogger, asMovesenseCsv, asAttys, asLepu, asOwnCsv}) {
        if (dialect(table)) {
            return;
        }
    }
}

constexpr std::string_view ownCsvFormat = "ecgait-csv";
/// The name of the file of events that was exported with a table.
[[nodiscard]] std::string eventsFileOf(const Table& table);
/// Adds its markers and trials.
void addExportedEvents(StampedRecording& stamped, const Table& table);

} // namespace ecgait
