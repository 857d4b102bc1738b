#include "core/study/model_file.h"

#include "core/files/input_file.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

namespace ecgait {

ActivityModel openActivityModel(const std::filesystem::path& path) {
    constexpr std::uint64_t largestFile = 16U << 20U;
    try {
        return ActivityModel::parsed(InputFile(path).read(0, largestFile));
    } catch (const Error& error) {
        throw Error(printable(path.string()) + ": " + error.what());
    }
}

} // namespace ecgait
