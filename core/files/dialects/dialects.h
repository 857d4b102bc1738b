#pragma once

#include "core/files/companions.h"
#include "core/files/text/table.h"

namespace ecgait {

/// Each tells whether a table is in its maker's dialect and, if so, fills in what that maker leaves unsaid.
bool asAttys(Table& table);
bool asBiopac(Table& table);
bool asEcgLogger(Table& table);
bool asLepu(Table& table);
bool asMovesense(Table& table);
bool asOpenBci(Table& table);
bool asOpenSignals(Table& table);
bool asOwnCsv(Table& table);
bool asPolarSensorLogger(Table& table);
bool asShimmer(Table& table);
bool asZephyr(Table& table);

/// The first that fits is taken.
inline constexpr std::array dialects{asOpenSignals,       asBiopac,    asOpenBci, asMovesense, asZephyr, asShimmer,
                                     asPolarSensorLogger, asEcgLogger, asAttys,   asLepu,      asOwnCsv};

constexpr std::string_view ownCsvFormat = "ecgait-csv";
/// If the table is an export, adds the other sensors, the markers and the trials from the files beside it.
void addExportedParts(StampedRecording& stamped, const Table& table,
                      const std::function<StampedRecording(InputFile&)>& read);

} // namespace ecgait
