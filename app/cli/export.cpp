#include "app/cli/commands.h"
#include "app/cli/terminal.h"

#include <fmt/core.h>

namespace ecgait::cli {

void runExport(const Options& options, const std::stop_token& stop) {
    const Output& output = outputNamed(options.stepTimes ? "steps" : "edf"); // the path's ending chooses the format
    output.check(options.output, options.inputs(), options.force);
    std::vector<std::string> warnings;
    const RecordingAnalysis analysis = options.open(warnings, stop);
    const Recording& recording = analysis.recording();
    const TimeSpan span =
        withFileName(options.file, [&] { return spanOf(options.request.range, recording, warnings); });
    printWarnings(options.file, warnings);
    {
        ProgressLine progress("Exporting");
        if (options.stepTimes) {
            withFileName(options.file, [&] { analysis.track({}, stop); });
        }
        const OutputSource source{analysis, span, {}, options.withPersonalDetails, std::ref(progress), stop};
        printWarnings(options.output, output.write(source, options.output));
        if (const std::string changes = changesInWords(options.settingsFor(recording));
            options.stepTimes && !changes.empty()) {
            printWarnings(options.file, {warningOfChanges(changes)});
        }
    }
    for (const std::filesystem::path& file : output.files(options.output)) {
        if (exists(file)) {
            fmt::print("{}\n", printable(file.string()));
        }
    }
}

} // namespace ecgait::cli
