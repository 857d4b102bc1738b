#include "core/study/model_file.h"

#include "core/files/input_file.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

namespace ecgait {

constexpr std::uint64_t largestFile = 16U << 20U;

TrackerModels openTrackerModels(std::span<const std::string> paths) {
    TrackerModels models;
    for (const std::filesystem::path path : paths) {
        withFileName(path.string(),
                     [&] { models.use(InputFile(path).read(0, largestFile), printable(path.filename().string())); });
    }
    return models;
}

ActivityModel openActivityModel(const std::filesystem::path& path) {
    return withFileName(path.string(), [&] { return ActivityModel::parsed(InputFile(path).read(0, largestFile)); });
}

} // namespace ecgait
