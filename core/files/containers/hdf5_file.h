#pragma once

#include "core/files/input_file.h"

#include <functional>
#include <mutex>

namespace H5 { // NOLINT(readability-identifier-naming)
class H5File;
class H5Object;
} // namespace H5

namespace ecgait {

/// Neither HDF5 nor the log of matio, which uses it, serves two threads.
[[nodiscard]] std::mutex& hdf5Mutex();
/// Returns false if the file is damaged, or lacks what `read` asks for.
[[nodiscard]] bool readHdf5(const InputFile& file, const std::function<void(const H5::H5File&)>& read);
/// Empty if there is no such attribute.
[[nodiscard]] std::string hdf5Text(const H5::H5Object& object, const char* attribute);

} // namespace ecgait
