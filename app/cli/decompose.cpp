#include "app/cli/commands.h"
#include "app/cli/terminal.h"
#include "core/files/output_file.h"
#include "core/study/outputs/imf_export.h"

#include <fmt/core.h>

namespace ecgait::cli {

void runDecompose(const Options& options, const std::stop_token& stop) {
    outputNamed("imfs").check(options.output, options.inputs(), options.force);
    const Recording recording = openInPieces(options.file, options.read);
    const EemdSettings settings = options.settingsFor(recording).eemd;
    std::vector<std::string> warnings = recording.notes;
    const EcgToDecompose ecg =
        withFileName(options.file, [&] { return ecgToDecompose(recording, options.request.range, warnings); });
    printWarnings(options.file, warnings);

    {
        WorkerPool pool(options.threads);
        ProgressLine progress("Decomposing");
        writeImfCsv(ecg, settings, pool, options.output, std::ref(progress), stop);
    }
    if (!isWrittenDirectly(options.output)) {
        fmt::print("{}: {} IMFs and the residue in {}, {} rows at {:g} Hz\n", printable(options.output), settings.imfs,
                   symbolOf(unitOf(recording.ecg)), ecg.rows(), imfRate.count());
    }
}

} // namespace ecgait::cli
