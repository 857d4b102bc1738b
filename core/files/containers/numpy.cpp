#include "core/files/containers/array_files.h"
#include "core/files/containers/binary_numbers.h"
#include "core/files/containers/number_columns.h"
#include "core/files/text/table_reader.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <regex>

namespace ecgait {

bool looksLikeNumpy(std::string_view start) { return start.starts_with("\x93NUMPY") && start.size() > 12; }

Recording readNumpy(InputFile& file, const ReadOptions& options) {
    const std::size_t lengthBytes = file.read(6, 1) == "\x01" ? 2 : 4;
    const std::uint64_t first = 8 + lengthBytes + littleEndian(file.read(8, lengthBytes));
    const std::string header = file.read(8 + lengthBytes, 200);
    static const std::regex form(
        R"(\{'descr': '([<>|])(.)(\d)', 'fortran_order': (\w+), 'shape': \((\d{1,10}), ?(\d{1,10})?\))");
    std::smatch match;
    const bool fits = std::regex_search(header, match, form, std::regex_constants::match_continuous);
    const BinaryNumber number =
        fits ? BinaryNumber{match.str(2)[0], std::stoul(match[3]), match[1] == ">"} : BinaryNumber{'?'};
    if (!number.isKnown()) {
        throw Error("this NumPy file holds no vector or matrix of real numbers; save one with numpy.save, or as CSV");
    }
    const std::size_t rows = std::stoul(match[5]);
    const std::size_t columns = match[6].matched ? std::stoul(match[6]) : 1;
    const auto [count, length] = std::minmax(rows, columns);
    const std::string bytes = file.read(first, limits::largestUnpacked);
    if (count == 0 || count > limits::mostChannels || bytes.size() < count * length * number.width) {
        throw Error("the NumPy file is empty, cut off or beyond the limits");
    }
    const bool isByChannel = (match[4] == "True") == (rows >= columns);
    const auto at = [&, count = count, length = length](std::size_t column, std::size_t row) {
        return number.at(bytes, number.width * (isByChannel ? column * length + row : row * count + column));
    };
    Recording recording = readRows(
        {file.name(), file.folder(), "", rowsOfColumns({}, std::vector<std::string>(count), length, at)}, options);
    recording.format = "numpy";
    return recording;
}

} // namespace ecgait
