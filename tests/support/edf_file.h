#pragma once

#include "core/signal/recording.h"

namespace ecgait::test {

/// Writes EDF and BDF from the specification, with every field open to a test's tampering.
struct EdfFile {
    struct Signal {
        std::string label;
        std::string unit;
        int perRecord = 0;
        std::vector<int> digital; ///< zeros follow
        std::string physicalMin = "-32.767";
        std::string physicalMax = "32.767";
        std::string digitalMin = "-32767";
        std::string digitalMax = "32767";
    };

    std::vector<Signal> signals;
    int records = 1;
    std::string recordDuration = "1";
    std::string startOfDay = "00.00.00";
    std::string reserved;
    std::string promisedRecords;          ///< if not the true number
    std::vector<std::string> annotations; ///< of each record; with them comes an annotation signal
    bool bdf = false;

    /// Of a recording without gaps, at whole rates.
    [[nodiscard]] static EdfFile of(const Recording& recording);
    [[nodiscard]] std::string bytes() const;
};

} // namespace ecgait::test
