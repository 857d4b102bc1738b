#include "app/train_tracker/evaluation.h"
#include "app/train_tracker/fitting.h"
#include "core/files/output_file.h"

#include <fmt/format.h>

#include <iostream>

namespace ecgait::training {
namespace {

void save(const StrideModel& model, const std::filesystem::path& path) {
    OutputFile file(path);
    file.write("// The stride tracker's weights, one hidden unit a row, as `./dev train` writes them.\n"
               "// docs/tracker.md credits the recordings that they were learned from.\n");
    for (const StrideModel::Unit& unit : model.units) {
        file.write(fmt::format("{{{:.4f}F}},\n", fmt::join(unit, "F, ")));
    }
    file.commit();
}

void train(const std::filesystem::path& folder, const std::filesystem::path& output) {
    WorkerPool pool;
    const std::vector<Example> corpus = readCorpus(folder);
    const std::vector<Lesson> lessons = makeLessons(corpus, pool);
    std::vector<StrideModel> models(foldCount + 1);
    pool.forEach(models.size(),
                 [&](std::size_t i) { models[i] = fit(lessons, i < foldCount ? std::optional(i) : std::nullopt); });
    save(models.back(), output);
    evaluate(corpus, std::span(models).first(foldCount), true, pool);
}

} // namespace
} // namespace ecgait::training

int main(int argc, char** argv) {
    if (argc != 3) {
        std::cerr << "Usage: train-tracker CORPUS_FOLDER WEIGHTS.inc\n";
        return 2;
    }
    try {
        ecgait::training::train(argv[1], argv[2]);
        return 0;
    } catch (const std::exception& error) {
        std::cerr << "train-tracker: " << error.what() << '\n';
        return 1;
    }
}
