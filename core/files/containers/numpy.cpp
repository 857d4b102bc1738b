#include "core/files/containers/array_files.h"
#include "core/files/containers/binary_numbers.h"
#include "core/files/containers/number_columns.h"
#include "core/files/text/table_reader.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <regex>

namespace ecgait {
namespace {

struct NumpyField {
    std::string name;
    BinaryNumber number;
    std::size_t offset;
};

/// From "'<f8'", or from "[('time', '<f8'), ('ecg', '<i2')]". None if one is no real number.
std::vector<NumpyField> fieldsIn(const std::string& types) {
    static const std::regex form(R"((?:\[?\('([^']{0,60})', )?'([<>|])(.)(\d)'(?:\)(?:, |\]))?)");
    std::vector<NumpyField> fields;
    std::size_t offset = 0;
    std::smatch match;
    for (auto rest = types.begin(); rest != types.end(); rest = match[0].second) {
        if (!std::regex_search(rest, types.end(), match, form, std::regex_constants::match_continuous)) {
            return {};
        }
        const BinaryNumber number{match.str(3)[0], std::stoul(match[4]), match[2] == ">"};
        if (!number.isKnown()) {
            return {};
        }
        fields.push_back({printable(match.str(1)), number, offset});
        offset += number.width;
    }
    return fields;
}

} // namespace

bool looksLikeNumpy(std::string_view start) { return start.starts_with("\x93NUMPY") && start.size() > 12; }

Recording readNumpy(InputFile& file, const ReadOptions& options) {
    const std::size_t lengthBytes = file.read(6, 1) == "\x01" ? 2 : 4;
    const std::uint64_t first = 8 + lengthBytes + littleEndian(file.read(8, lengthBytes));
    const std::string header = file.read(8 + lengthBytes, 1000);
    static const std::regex form(R"(\{'descr': (.*?), 'fortran_order': (\w+), 'shape': \((\d{1,10}), ?(\d{1,10})?\))");
    std::smatch match;
    const bool fits = std::regex_search(header, match, form, std::regex_constants::match_continuous);
    const std::vector<NumpyField> fields = fieldsIn(fits ? match.str(1) : "");
    if (fields.empty() || (fields.size() > 1 && match[4].matched)) {
        throw Error(
            "this NumPy file holds no vector, matrix or records of real numbers; save one with numpy.save, or as CSV");
    }
    const std::size_t rows = std::stoul(match[3]);
    const std::size_t columns = match[4].matched ? std::stoul(match[4]) : 1;
    const std::size_t count = std::min(rows, columns);
    const std::size_t length = std::max(rows, columns);
    const std::size_t width = fields.back().offset + fields.back().number.width;
    const std::string bytes = file.read(first, limits::largestUnpacked);
    if (count == 0 || count > limits::mostChannels || bytes.size() < count * length * width) {
        throw Error("the NumPy file is empty, cut off or beyond the limits");
    }
    const bool isByChannel = (match[2] == "True") == (rows >= columns);
    const auto at = [&](std::size_t column, std::size_t row) {
        const NumpyField& field = fields[column / count];
        return field.number.at(
            bytes, field.offset + width * (isByChannel ? column % count * length + row : row * count + column % count));
    };
    std::vector<std::string> names(count * fields.size());
    std::ranges::transform(fields, names.begin(), &NumpyField::name);
    Recording recording = readRows({file.name(), file.folder(), "", rowsOfColumns({}, names, length, at)}, options);
    recording.format = "numpy";
    return recording;
}

} // namespace ecgait
