#include "core/files/dialects/dialects.h"
#include "core/signal/text.h"

namespace ecgait {

// One long row: the kind of record, the rate, the lead, the counts in a millivolt, and then the samples.
bool asLepu(Table& table) {
    if (table.preamble.size() != 3 || !table.preamble[0].starts_with("F-") || !toNumber(table.preamble[1]) ||
        table.columns.size() != 1 || table.columns[0].head.empty() || !(table.columns[0].head[0] > 0.0)) {
        return false;
    }
    table.format = "lepu";
    table.rate = Hertz(toNumber(table.preamble[1]).value_or(0.0));
    table.channels[0].unit = "mV";
    table.columns[0].gain = 1.0 / table.columns[0].head[0];
    table.notes.clear();
    table.dropFirstRow();
    return true;
}

} // namespace ecgait
