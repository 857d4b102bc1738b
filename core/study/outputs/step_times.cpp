#include "core/study/outputs/step_times.h"

#include "core/files/output_file.h"

#include <fmt/core.h>

namespace ecgait {

void writeStepTimes(const Results& results, const std::filesystem::path& path) {
    OutputFile file(path);
    file.write(fmt::format("{}\n", stepTimesHeading));
    const auto write = [&](std::string_view name, const Tally& tally) {
        std::size_t number = 0;
        for (const Seconds time : tally.recent.times) {
            file.write(fmt::format("{},{},{:.3f}\n", name, ++number, time.count()));
        }
    };
    write("accelerometer", results.reference);
    for (const Method method : allMethods) {
        write(nameOf(method), results.ecg[method]);
    }
    file.commit();
}

} // namespace ecgait
