#include "core/files/containers/hdf5_file.h"

#include "core/files/platform/platform.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <H5Cpp.h>

namespace ecgait {

std::mutex& hdf5Mutex() {
    static std::mutex mutex;
    return mutex;
}

bool readHdf5(const InputFile& file, const std::function<void(const H5::H5File&)>& read) {
    const std::scoped_lock lock(hdf5Mutex());
    H5::Exception::dontPrint();
    const auto attempt = [&] {
        try {
            read(H5::H5File(file.path().string(), H5F_ACC_RDONLY));
            return true;
        } catch (const H5::Exception&) {
            return false;
        }
    };
    // The library crashes or loops on some damaged files, and would take a running session with it.
    const bool isSafe = succeedsInCopy(std::chrono::seconds(10 + file.size() / 100'000), [&] {
        try {
            return attempt();
        } catch (const Error&) {
            return true; // to be thrown again here
        }
    });
    return isSafe && attempt();
}

std::string hdf5Text(const H5::H5Object& object, const char* attribute) {
    std::string text;
    if (object.attrExists(attribute)) {
        object.openAttribute(attribute).read(object.openAttribute(attribute).getStrType(), text);
    }
    return printable(trimmed(text));
}

} // namespace ecgait
