#include "core/files/export.h"
#include "app/cli/commands.h"
#include "app/cli/terminal.h"
#include "core/files/replacing.h"
#include "core/study/outputs/step_times.h"
#include "core/study/review.h"

#include <fmt/core.h>

namespace ecgait::cli {

void runExport(const Options& options, const std::stop_token& stop) {
    for (const std::filesystem::path& file : filesOfExport(options.output)) {
        checkIsNotInput(file, options.file);
    }
    const Recording recording = openRecording(options.file, options.read);
    std::vector<std::string> warnings = recording.notes;
    const TimeSpan span = naming(options.file, [&] { return spanOf(options.request.range, recording, warnings); });
    printWarnings(options.file, warnings);
    {
        ProgressLine progress("Exporting");
        if (options.stepTimes) {
            if (!options.force) {
                checkReplaceable(options.output, stepTimesHeading);
            }
            WorkerPool pool(options.threads);
            const AnalysisSettings settings = options.settingsFor(recording);
            const Review found = naming(options.file, [&] {
                return review(recording, countRecording(recording, stop), span, settings, pool, std::ref(progress),
                              stop);
            });
            writeStepTimes(found.results, options.output);
        } else {
            warnings = exportRecording(recording, options.output,
                                       {span, options.withPersonalDetails, options.force, std::ref(progress), stop});
            printWarnings(options.output, warnings);
        }
    }
    for (const std::filesystem::path& file :
         options.stepTimes ? std::vector<std::filesystem::path>{options.output} : filesOfExport(options.output)) {
        if (exists(file)) {
            fmt::print("{}\n", printable(file.string()));
        }
    }
}

} // namespace ecgait::cli
