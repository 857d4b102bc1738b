// MATLAB's version 7.3. matio gives up at the first enumeration or other object, and loses the variables after it.
#include "core/files/containers/hdf5_file.h"
#include "core/files/containers/matlab_variables.h"
#include "core/files/read_options.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <H5Cpp.h>

#include <utility>

namespace ecgait {
namespace {

class Hdf5Variables {
public:
    explicit Hdf5Variables(std::uint64_t allowed) : m_allowed(allowed) {}

    void addGroup(const H5::Group& group, const std::string& prefix, int depth) {
        for (hsize_t i = 0; i < group.getNumObjs() && depth < 16; ++i) {
            const std::string name = group.getObjnameByIdx(i);
            if (++m_visited > limits::mostChannels) {
                throw pastMatlabLimit(m_allowed);
            }
            if (const H5G_obj_t type = group.getObjTypeByIdx(i); type == H5G_DATASET) {
                addMatrix(group.openDataSet(name), prefix + printable(name));
            } else if (type == H5G_GROUP && hdf5Text(group.openGroup(name), "MATLAB_class") == "struct") {
                addGroup(group.openGroup(name), prefix + printable(name) + '.', depth + 1);
            }
        }
    }
    [[nodiscard]] std::vector<MatlabVariable> take() { return std::move(m_found); }

private:
    void addMatrix(const H5::DataSet& data, std::string name) {
        const std::string kind = hdf5Text(data, "MATLAB_class");
        const bool isNumeric =
            kind == "double" || kind == "single" || kind.starts_with("int") || kind.starts_with("uint");
        if ((!isNumeric && kind != "char") || data.attrExists("MATLAB_empty") || data.getTypeClass() > H5T_FLOAT ||
            data.getSpace().getSimpleExtentNdims() != 2) {
            return;
        }
        std::array<hsize_t, 2> sizes{}; // in the other order than MATLAB's
        data.getSpace().getSimpleExtentDims(sizes.data());
        m_bytes += static_cast<double>(sizes[0]) * static_cast<double>(sizes[1]) * sizeof(double);
        if (m_bytes > static_cast<double>(m_allowed)) {
            throw pastMatlabLimit(m_allowed);
        }
        if (std::vector<double> values(sizes[0] * sizes[1]); !values.empty()) {
            data.read(values.data(), H5::PredType::NATIVE_DOUBLE);
            m_found.push_back({std::move(name), sizes[1], sizes[0], std::move(values), !isNumeric});
        }
    }

    std::uint64_t m_allowed;
    double m_bytes = 0.0;
    std::size_t m_visited = 0;
    std::vector<MatlabVariable> m_found;
};

} // namespace

std::vector<MatlabVariable> matlabVariablesInHdf5(const InputFile& input, std::uint64_t allowed) {
    Hdf5Variables variables(allowed);
    if (!readHdf5(input, [&](const H5::H5File& file) { variables.addGroup(file.openGroup("/"), "", 0); })) {
        throw Error("the MATLAB file is damaged or cut off");
    }
    return variables.take();
}

} // namespace ecgait
