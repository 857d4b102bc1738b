#include "app/cli/commands.h"
#include "app/cli/terminal.h"
#include "core/counting/span_counting.h"

#include <fmt/core.h>

namespace ecgait::cli {

void runExport(const Options& options, const std::stop_token& stop) {
    const Output& output = outputNamed(options.stepTimes ? "steps" : "edf"); // the path's ending chooses the format
    output.check(options.output, options.inputs(), options.force);
    const Recording recording = openInPieces(options.file, options.read);
    std::vector<std::string> warnings = recording.notes;
    const TimeSpan span =
        withFileName(options.file, [&] { return spanOf(options.request.range, recording, warnings); });
    printWarnings(options.file, warnings);
    {
        ProgressLine progress("Exporting");
        WorkerPool pool(options.threads);
        const auto count = [&] {
            const AnalysisSettings settings = options.settingsFor(recording);
            RecordingCounts whole = countRecording(recording, pool, {}, stop);
            if (usualReference(recording) == StepReference::Feet) {
                whole.reference = countByFeet(recording, stop);
            }
            return countSpan(whole, {*countedEcg(recording), span, settings, pool, std::ref(progress), stop});
        };
        const OutputSource source{.recording = recording,
                                  .selection = span,
                                  .counts = [&] { return withFileName(options.file, count); },
                                  .withPersonalDetails = options.withPersonalDetails,
                                  .pool = &pool,
                                  .progress = std::ref(progress),
                                  .stop = stop,
                                  .reference = usualReference(recording)};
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
