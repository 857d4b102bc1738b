#include "core/study/model_file.h"

#include "core/files/input_file.h"
#include "core/signal/error.h"

namespace ecgait {

ActivityModel openActivityModel(const std::filesystem::path& path) {
    constexpr std::uint64_t largestFile = 16U << 20U;
    return withFileName(path.string(), [&] { return ActivityModel::parsed(InputFile(path).read(0, largestFile)); });
}

} // namespace ecgait
