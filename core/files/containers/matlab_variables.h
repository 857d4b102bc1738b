#pragma once

#include "core/files/input_file.h"
#include "core/signal/error.h"

namespace ecgait {

/// A matrix of real numbers or of letters. A structure's fields are named as in MATLAB, such as "data.ecg".
struct MatlabVariable {
    std::string name;
    std::size_t rows = 0;
    std::size_t columns = 0;
    std::vector<double> values; ///< column by column
    bool isText = false;
};

[[nodiscard]] Error pastMatlabLimit(std::uint64_t allowed);
[[nodiscard]] std::vector<MatlabVariable> matlabVariablesInHdf5(const InputFile& input, std::uint64_t allowed);
/// Throws `Error` for a damaged file, or one beyond the limits.
[[nodiscard]] std::vector<MatlabVariable> matlabVariablesIn(InputFile& input);

} // namespace ecgait
