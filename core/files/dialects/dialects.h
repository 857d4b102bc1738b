#pragma once

#include "core/files/companions.h"
#include "core/files/text/table.h"

namespace ecgait {

/// If a table is in its maker's dialect, each fills in what that maker leaves unsaid, and returns the format's name.
std::string_view asAttys(Table& table);
std::string_view asBiopac(Table& table);
std::string_view asEcgLogger(Table& table);
std::string_view asLepu(Table& table);
std::string_view asMovesense(Table& table);
std::string_view asOpenBci(Table& table);
std::string_view asOpenSignals(Table& table);
std::string_view asOwnCsv(Table& table);
std::string_view asPolarSensorLogger(Table& table);
std::string_view asShimmer(Table& table);
std::string_view asZephyr(Table& table);

/// The first that fits is taken.
inline constexpr std::array dialects{asOpenSignals,       asBiopac,    asOpenBci, asMovesense, asZephyr, asShimmer,
                                     asPolarSensorLogger, asEcgLogger, asAttys,   asLepu,      asOwnCsv};

constexpr std::string_view ownCsvFormat = "ecgait-csv";
/// If the table is an export, adds the other sensors, the markers and the trials from the files beside it.
void addExportedParts(StampedRecording& stamped, const Table& table,
                      const std::function<StampedRecording(InputFile&)>& read);

} // namespace ecgait
