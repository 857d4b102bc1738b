#include "app/cli/commands.h"
#include "app/cli/terminal.h"
#include "app/common/arguments.h"
#include "core/files/output_file.h"

#include <CLI/CLI.hpp>
#include <fmt/format.h>

namespace ecgait::cli {
namespace {

void printTrainingAsJson(const Training& training) {
    Json json{{"classifier", nameOf(training.model.features.classifier)},
              {"features", training.model.features.name()},
              {"people", training.people},
              {"confusion", nullptr},
              {"recall_percent", nullptr},
              {"warnings", training.warnings}};
    if (training.confusion) {
        for (const Activity truth : allActivities) {
            const std::string name(nameOf(truth));
            for (const Activity said : allActivities) {
                json["confusion"][name][std::string(nameOf(said))] = training.confusion->windows[truth][said];
            }
            json["recall_percent"][name] = roundedTo(1, training.confusion->recallPercent(truth));
        }
    }
    printJson(json);
}

void printConfusion(const Confusion& confusion) {
    fmt::print("\nWindows of 10 s, each person judged by a model of the others\n{:<12}", "true \\ said");
    for (const Activity said : allActivities) {
        fmt::print("{:>10}", nameOf(said));
    }
    fmt::print("{:>10}\n", "recall");
    for (const Activity truth : allActivities) {
        const std::optional<double> recall = confusion.recallPercent(truth);
        fmt::print("{:<12}{:>10}{:>10}\n", nameOf(truth), fmt::join(confusion.windows[truth].values, ""),
                   recall ? fmt::format("{:.1f} %", *recall) : "");
    }
}

} // namespace

void addTrainingOptions(CLI::App& command, Options& options) {
    TrainingRequest& request = options.training;
    command
        .add_option_function<std::vector<std::string>>(
            "FILE", [&request](const auto& files) { request.files.assign(files.begin(), files.end()); },
            "Sessions of the protocol \"activity\"")
        ->required()
        ->type_name("");
    command.add_option("-o,--output", options.output, "Save the model here")->type_name("OUT.model");
    // Options take effect in this order, wherever they stand on the command line.
    addText(command, "--classifier", "NAME", "forest, cnn [forest]",
            [&request](const std::string& name) { request.features = FeatureSet::usualFor(classifierNamed(name)); });
    addText(command, "--features", "NAMES",
            fmt::format(
                "Any of posture, published, low-pass, cepstrum and time-frequency [{}; for the cnn, the last three]",
                FeatureSet().name()),
            [&request](const std::string& names) {
                request.features = FeatureSet::named(names, request.features.classifier);
            });
    addText(command, "--labels", "FOLDER",
            "Take each file's labels from NAME.csv or NAME.xlsx (from_s,to_s,label) in this folder",
            [&request](const std::string& folder) { request.labelFolder = folder; });
    addNumber(command, "--person-parts", "N",
              "The first N parts of a file's name, between - or _, name the person [the subject code]",
              {1.0, 20.0, true}, [&request](double parts) { request.personParts = static_cast<std::size_t>(parts); });
    command.add_flag("--json", options.json, "Print JSON");
    command.add_flag("--force", options.force, "Replace the file even if it is no activity model");
    addReadOptions(command, request.read);
}

void runTraining(const Options& options, const std::stop_token& stop) {
    checkOutput(options.output, options.training.inputs(), looksLikeActivityModel, options.force);
    const Training training = trainOnFiles(options.training, stop);
    if (!options.output.empty()) {
        writeWholeFile(options.output, training.model.text());
    }
    printWarnings("train-activity", training.warnings);
    if (options.json) {
        printTrainingAsJson(training);
        return;
    }
    printRow("Classifier", nameOf(training.model.features.classifier));
    printRow("Features", training.model.features.name());
    printRow("People", std::to_string(training.people));
    printRow("Model", options.output.empty() ? "not saved; -o saves it" : printable(options.output));
    if (training.confusion) {
        printConfusion(*training.confusion);
    }
}

} // namespace ecgait::cli
