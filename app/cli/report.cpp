#include "app/cli/commands.h"
#include "app/cli/terminal.h"
#include "app/common/platform/platform.h"
#include "core/files/output_file.h"
#include "core/files/replacing.h"
#include "core/study/model_file.h"
#include "core/study/named_settings.h"
#include "core/study/report/tidy_tables.h"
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

void printSummary(const Report& report, const Options& options) {
    const Rows rows = scoredRows(report.study);
    for (const std::string& written : {options.output, options.tables}) {
        if (!written.empty()) {
            fmt::print("{}: {} trials, {} in the means\n", printable(written), report.study.rows.size(), rows.size());
        }
    }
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
}

Study countStudy(const StudyPlan& plan, const Options& options, const std::stop_token& stop) {
    WorkerPool pool(options.threads);
    ProgressLine progress("Counting trials");
    const StudyRequest request{options.read,      options.settings,   options.motionSettings(),
                               options.reference, options.trialRules, openTrackerModels(options.trackerModels)};
    Study study = studyOf(plan, countFiles(plan, request, pool, std::ref(progress), stop), request.settings);
    if (!options.trackerModels.empty()) {
        study.problems.push_back(request.models.warning());
    }
    return study;
}

void writeTables(const Report& report, const Options& options, const std::stop_token& stop) {
    std::vector<std::string> own = report.study.ownColumns();
    for (const std::string& column : writeTidyTables(report, options.tables, options.withPersonalDetails, stop)) {
        printWarnings(options.tables, {fmt::format("the column \"{}\" is personal, and needs --personal", column)});
        std::erase(own, column);
    }
    if (!own.empty()) {
        fmt::print("Your own columns in the tables: {}\n", fmt::join(own, ", "));
    }
}

} // namespace

void runReport(const Options& options, const std::stop_token& stop) {
    const NamedSettings saved(settingsFolder());
    if (options.saveFitAs) {
        saved.checkNewName(*options.saveFitAs);
    }
    StudyPlan plan = planStudy({options.files.begin(), options.files.end()});
    std::vector<std::filesystem::path> inputs = options.inputs();
    std::ranges::copy(plan.inputs(), std::back_inserter(inputs));
    for (const std::filesystem::path& recording : plan.inputs()) {
        const std::filesystem::path steps = inputs.emplace_back(options.reference.fileFor(recording));
        std::erase_if(plan.files, [&steps](const StudyPlan::File& file) {
            std::error_code ignored;
            return equivalent(file.path, steps, ignored);
        });
    }
    // Now, so that a wrong folder is not found out after the long work.
    if (!options.tables.empty()) {
        prepareTidyTables(options.tables, inputs, options.force);
    }
    std::optional<OutputFile> file;
    if (!options.output.empty()) {
        for (const std::filesystem::path& table : tidyTablesIn(options.tables)) {
            if (!options.tables.empty() &&
                weakly_canonical(absolute(table)) == weakly_canonical(std::filesystem::absolute(options.output))) {
                throw Error(printable(options.output) + ": one of the tables has this name");
            }
        }
        checkOutput(options.output, inputs, startingWith(startOfReportFile(options.output)), options.force);
        file.emplace(options.output);
    }
    Report report{countStudy(plan, options, stop), {}, ECGAIT_VERSION};
    for (const std::string& problem : report.study.problems) {
        fmt::print(stderr, "ecgait-cli: warning: {}\n", problem);
    }
    report.marginPercent = options.marginPercent.value_or(report.marginPercent);
    if (!options.splitBy.empty()) {
        report.splitBy = columnToSplitBy(report.study, options.splitBy);
    }
    if (options.fit || options.saveFitAs) {
        report.fit = fitThresholds(report.study, stop);
    }
    if (!options.tables.empty()) {
        writeTables(report, options, stop);
    }
    if (file) {
        file->write(renderWithoutDisplay(report, options.output));
        file->commit();
    }
    printSummary(report, options);
    if (options.saveFitAs) {
        report.study.settings.thresholds = report.fit->thresholds;
        saved.save(*options.saveFitAs, report.study.settings);
    }
}

} // namespace ecgait::cli
