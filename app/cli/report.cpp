#include "app/cli/commands.h"
#include "app/cli/terminal.h"
#include "app/common/platform/platform.h"
#include "core/files/output_file.h"
#include "core/files/replacing.h"
#include "core/study/named_settings.h"
#include "widgets/report/report_pages.h"

#include <fmt/core.h>

#include <QApplication>

namespace ecgait::cli {
namespace {

std::string renderWithoutDisplay(const Report& report, const std::string& name) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qputenv("QT_QPA_PLATFORMTHEME", "");
    // Qt complains of a missing runtime folder, which drawing does not need.
    qInstallMessageHandler([](QtMsgType type, const QMessageLogContext&, const QString& text) {
        if (type == QtFatalMsg) {
            fmt::print(stderr, "ecgait-cli: {}\n", text.toStdString());
        }
    });
    int argc = 1;
    std::string program = "ecgait-cli";
    std::array<char*, 2> argv{program.data(), nullptr};
    const QApplication application(argc, argv.data());
    return reportFile(report, name);
}

} // namespace

void runReport(const Options& options, const std::stop_token& stop) {
    const NamedSettings saved(settingsFolder());
    if (options.saveFitAs) {
        saved.checkNewName(*options.saveFitAs);
    }
    std::vector<std::filesystem::path> inputs = filesOfStudy({options.files.begin(), options.files.end()});
    inputs.emplace_back(options.settingsFile);
    checkOutput(options.output, inputsOf(inputs, options.read), startingWith(startOfReportFile(options.output)),
                options.force);
    OutputFile file(options.output); // now, so that a wrong folder is not found out after the long work
    Report report{.version = ECGAIT_VERSION};
    {
        WorkerPool pool(options.threads);
        ProgressLine progress("Counting trials");
        report.study = countStudy({options.files.begin(), options.files.end()}, options.read, options.settingsFor({}),
                                  pool, std::ref(progress), stop);
    }
    for (const std::string& problem : report.study.problems) {
        fmt::print(stderr, "ecgait-cli: warning: {}\n", problem);
    }
    if (options.fit || options.saveFitAs) {
        report.fit = fitThresholds(report.study, stop);
    }
    file.write(renderWithoutDisplay(report, options.output));
    file.commit();

    const Rows rows = scoredRows(report.study);
    fmt::print("{}: {} trials, {} in the means\n", printable(options.output), report.study.rows.size(), rows.size());
    for (const Method method : rows.empty() ? std::span<const Method>() : allMethods) {
        printRow(nameOf(method), fmt::format("{:.1f} % accuracy, {:.1f} % of trials within 3 %",
                                             meanAccuracy(rows, method), percentWithin3(rows, method)));
    }
    for (const std::string& caveat : caveatsInWords(report.study)) {
        fmt::print("{}\n", caveat);
    }
    if (report.fit) {
        fmt::print("{}\n", fitInWords(*report.fit));
    }
    if (options.saveFitAs) {
        report.study.settings.thresholds = report.fit->thresholds;
        saved.save(*options.saveFitAs, report.study.settings);
    }
}

} // namespace ecgait::cli
