#include "core/files/containers/matlab_variables.h"

#include "core/files/containers/hdf5_file.h"
#include "core/files/read_options.h"
#include "core/signal/bytes.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>
#include <matio.h>
#include <zlib.h>

#include <algorithm>
#include <mutex>
#include <span>

namespace ecgait {
namespace {

using OwnedVariable = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

/// matio tells of damage only through its log, and goes on with zeros.
std::string matioComplaint;

double elementsOf(const matvar_t& variable) {
    double count = 1.0;
    for (const std::size_t size :
         std::span(variable.dims, variable.dims != nullptr ? static_cast<std::size_t>(variable.rank) : 0)) {
        count *= static_cast<double>(size);
    }
    return count;
}

std::span<matvar_t* const> childrenOf(matvar_t& variable) {
    const bool hasAny =
        (variable.class_type == MAT_C_STRUCT || variable.class_type == MAT_C_CELL) && variable.data != nullptr;
    return {static_cast<matvar_t* const*>(variable.data), hasAny ? variable.nbytes / sizeof(matvar_t*) : 0};
}

double elementsWithin(matvar_t& variable) {
    double count = elementsOf(variable);
    for (matvar_t* child : childrenOf(variable)) {
        count += child != nullptr ? elementsWithin(*child) : 0.0;
    }
    return count;
}

template <typename Stored> std::vector<double> valuesAs(const matvar_t& variable) {
    const std::span stored(static_cast<const Stored*>(variable.data), variable.nbytes / sizeof(Stored));
    return {stored.begin(), stored.end()};
}

std::vector<double> valuesOfVariable(const matvar_t& variable) {
    switch (variable.data_type) {
    case MAT_T_DOUBLE:
        return valuesAs<double>(variable);
    case MAT_T_SINGLE:
        return valuesAs<float>(variable);
    case MAT_T_INT8:
        return valuesAs<std::int8_t>(variable);
    case MAT_T_UINT8:
    case MAT_T_UTF8:
        return valuesAs<std::uint8_t>(variable);
    case MAT_T_INT16:
        return valuesAs<std::int16_t>(variable);
    case MAT_T_UINT16:
    case MAT_T_UTF16:
        return valuesAs<std::uint16_t>(variable);
    case MAT_T_INT32:
        return valuesAs<std::int32_t>(variable);
    case MAT_T_UINT32:
        return valuesAs<std::uint32_t>(variable);
    case MAT_T_INT64:
        return valuesAs<std::int64_t>(variable);
    case MAT_T_UINT64:
        return valuesAs<std::uint64_t>(variable);
    default:
        return {};
    }
}

void addVariable(matvar_t& variable, const std::string& prefix, std::vector<MatlabVariable>& found) {
    const std::string name = prefix + printable(variable.name != nullptr ? variable.name : "");
    if (variable.class_type == MAT_C_STRUCT && elementsOf(variable) == 1.0) {
        for (matvar_t* field : childrenOf(variable)) {
            if (field != nullptr) {
                addVariable(*field, name + '.', found);
            }
        }
    }
    const bool isText = variable.class_type == MAT_C_CHAR;
    const bool isNumeric = variable.class_type >= MAT_C_DOUBLE && variable.class_type <= MAT_C_UINT64;
    if ((isText || isNumeric) && variable.rank == 2 && variable.isComplex == 0 && variable.isLogical == 0 &&
        variable.data != nullptr) {
        MatlabVariable matrix{name, variable.dims[0], variable.dims[1], valuesOfVariable(variable), isText};
        matrix.columns = isText && matrix.rows == 1 ? matrix.values.size() : matrix.columns; // UTF-8 is longer
        if (!matrix.values.empty() && matrix.values.size() == matrix.rows * matrix.columns) {
            found.push_back(std::move(matrix));
        }
    }
}

/// matio stops before a variable's checksum, so it would give damaged samples as sound ones.
void checkCompressedVariables(InputFile& input, std::uint64_t allowed) {
    constexpr std::string_view littleEndianVersion5{"\0\1IM", 4};
    std::vector<Bytef> piece(1U << 16U);
    std::uint64_t unpacked = 0;
    for (std::uint64_t place = input.read(124, 4) == littleEndianVersion5 ? 128 : input.size();
         place + 8 <= input.size();) {
        const std::uint64_t size = littleEndian(input.read(place + 4, 4));
        if (littleEndian(input.read(place, 4)) == MAT_T_COMPRESSED) {
            std::string packed = input.read(place + 8, std::min(size, allowed));
            z_stream stream{.next_in = reinterpret_cast<Bytef*>(packed.data()),
                            .avail_in = static_cast<uInt>(packed.size())};
            int result = inflateInit(&stream);
            while (result == Z_OK && unpacked + stream.total_out <= allowed) {
                stream.next_out = piece.data();
                stream.avail_out = static_cast<uInt>(piece.size());
                result = inflate(&stream, Z_NO_FLUSH);
            }
            unpacked += stream.total_out;
            inflateEnd(&stream);
            if (result != Z_STREAM_END) {
                throw result == Z_OK ? pastMatlabLimit(allowed) : Error("the MATLAB file is damaged or cut off");
            }
        }
        place += 8 + size;
    }
}

} // namespace

Error pastMatlabLimit(std::uint64_t allowed) {
    return Error(
        fmt::format("its variables take more than the limit of {} MiB; save the ECG by itself", allowed >> 20U));
}

std::vector<MatlabVariable> matlabVariablesIn(InputFile& input) {
    const std::uint64_t allowed = limits::mostUnpackedFrom(input.size());
    if (input.size() > 516 && input.read(512, 4) == "\x89HDF") {
        return matlabVariablesInHdf5(input, allowed);
    }
    checkCompressedVariables(input, allowed);
    const std::scoped_lock lock(hdf5Mutex());
    matioComplaint.clear();
    Mat_LogInitFunc("ecgait", [](int level, auto* message) { // later matios make it const
        if (level <= MATIO_LOG_LEVEL_WARNING && matioComplaint.empty() && !holds(lowered(message), "class")) {
            matioComplaint = printable(trimmed(message));
        }
    });
    const std::unique_ptr<mat_t, int (*)(mat_t*)> file(Mat_Open(input.path().string().c_str(), MAT_ACC_RDONLY),
                                                       Mat_Close);
    // matio also complains of strings, dates and other objects, which are sound but not wanted. MATLAB keeps their
    // contents in a last block without a name, to which the header points.
    const std::uint64_t objectsAt = input.read(0, 6) == "MATLAB" ? littleEndian(input.read(116, 8)) : 0;
    bool hasObjects = objectsAt >= 128 && objectsAt < input.size();
    double elements = 0.0;
    std::vector<std::string> wanted;
    while (const OwnedVariable outline{file ? Mat_VarReadNextInfo(file.get()) : nullptr, Mat_VarFree}) {
        const bool isPlain = outline->class_type >= MAT_C_CHAR && outline->class_type <= MAT_C_UINT64;
        if (outline->name != nullptr && outline->name[0] != '\0' && (isPlain || outline->class_type == MAT_C_STRUCT)) {
            wanted.emplace_back(outline->name);
            elements += elementsWithin(*outline);
        }
        hasObjects = hasObjects || outline->class_type >= MAT_C_FUNCTION;
    }
    matioComplaint = hasObjects ? "" : matioComplaint;
    if (elements * sizeof(double) > static_cast<double>(allowed) || wanted.size() > limits::mostChannels) {
        throw pastMatlabLimit(allowed);
    }
    std::vector<MatlabVariable> found;
    for (const std::string& name : wanted) {
        if (const OwnedVariable variable{Mat_VarRead(file.get(), name.c_str()), Mat_VarFree}) {
            addVariable(*variable, "", found);
        }
    }
    if (!file || !matioComplaint.empty()) {
        throw Error(fmt::format("the MATLAB file is damaged or cut off{}",
                                matioComplaint.empty() ? "" : " (" + matioComplaint + ')'));
    }
    return found;
}

} // namespace ecgait
