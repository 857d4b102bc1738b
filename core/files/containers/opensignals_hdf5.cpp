// It holds what OpenSignals' text does, and so becomes the same table.
#include "core/files/containers/array_files.h"
#include "core/files/containers/hdf5_file.h"
#include "core/files/containers/number_columns.h"
#include "core/files/text/table_reader.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <H5Cpp.h>
#include <nlohmann/json.hpp>

#include <utility>

namespace ecgait {
namespace {

std::vector<double> numbersOf(const H5::H5Object& object, const char* name) {
    const H5::Attribute attribute = object.openAttribute(name);
    std::vector<double> numbers(
        static_cast<std::size_t>(std::max<hssize_t>(attribute.getSpace().getSimpleExtentNpoints(), 1)));
    attribute.read(H5::PredType::NATIVE_DOUBLE, numbers.data());
    return numbers;
}

/// Returns its header. `left` is the number of values that may still be read.
nlohmann::json readDevice(const H5::Group& device, std::uint64_t& left, std::vector<std::vector<double>>& columns) {
    const H5::Group raw = device.openGroup("raw");
    nlohmann::json header{{"device", hdf5Text(device, "device")},
                          {"date", hdf5Text(device, "date")},
                          {"time", hdf5Text(device, "time")},
                          {"sampling rate", numbersOf(device, "sampling rate")[0]},
                          {"resolution", numbersOf(device, "resolution")}};
    for (int channel = 0; channel <= 16; ++channel) {
        if (const std::string name = channel == 0 ? "nSeq" : "channel_" + std::to_string(channel);
            raw.nameExists(name)) {
            const H5::DataSet data = raw.openDataSet(name);
            const auto length = static_cast<std::uint64_t>(data.getSpace().getSimpleExtentNpoints());
            if (length > std::exchange(left, left - length)) {
                throw Error("its channels pass the limit for a file of its size; save them as text in OpenSignals");
            }
            data.read(columns.emplace_back(length).data(), H5::PredType::NATIVE_DOUBLE);
            header["column"].push_back(channel == 0 ? name : hdf5Text(data, "label"));
            if (channel > 0) {
                header["sensor"].push_back(hdf5Text(data, "sensor"));
            }
        }
    }
    return header;
}

nlohmann::json readDevices(const H5::H5File& whole, std::uint64_t left, std::vector<std::vector<double>>& columns) {
    constexpr hsize_t mostDevices = 9; // so that their numbers sort as they come
    nlohmann::json header;
    for (hsize_t i = 0; i < std::min(whole.getNumObjs(), mostDevices); ++i) {
        header[std::to_string(i)] = readDevice(whole.openGroup(whole.getObjnameByIdx(i)), left, columns);
    }
    return header;
}

} // namespace

bool looksLikeHdf5(std::string_view start) { return start.starts_with("\x89HDF\r\n"); }

Recording readOpenSignalsHdf5(InputFile& file, const ReadOptions& options) {
    if (!file.isOnDisk()) {
        throw Error("an HDF5 file cannot be read inside an archive; unpack it first");
    }
    std::vector<std::vector<double>> columns;
    nlohmann::json header;
    const std::uint64_t mostValues = limits::mostUnpackedFrom(file.size()) / sizeof(double);
    if (!readHdf5(file, [&](const H5::H5File& whole) { header = readDevices(whole, mostValues, columns); }) ||
        columns.empty()) {
        throw Error("this HDF5 file is damaged, or is not from OpenSignals; export its ECG as CSV or EDF");
    }
    const auto at = [&columns](std::size_t column, std::size_t row) { return columns[column][row]; };
    const std::size_t length = std::ranges::min(columns, {}, &std::vector<double>::size).size();
    return readRows({file.name(), file.folder(), "",
                     rowsOfColumns({"# OpenSignals Text File Format", "# " + header.dump()},
                                   std::vector<std::string>(columns.size()), length, at)},
                    options);
}

} // namespace ecgait
