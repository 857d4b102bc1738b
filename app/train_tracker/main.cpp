#include "app/train_tracker/calibration.h"
#include "app/train_tracker/evaluation.h"
#include "app/train_tracker/fitting.h"
#include "core/files/output_file.h"

#include <fmt/format.h>

#include <bit>
#include <iostream>

namespace ecgait::training {
namespace {

constexpr std::size_t lessonCount = 9000;
constexpr int updates = 10'000;

void save(const StrideModel& model, const std::filesystem::path& path) {
    OutputFile file(path);
    file.write("// The stride tracker's weights, in the order of StrideModel's members, as `./dev train` writes them.\n"
               "// docs/figures.md credits the recordings that they were learned from.\n");
    const auto weights = std::bit_cast<StrideModel::Weights>(model);
    for (std::span<const float> left = weights; !left.empty();) {
        const std::span<const float> row = left.first(std::min(left.size(), StrideNetwork::firstWidth));
        file.write(fmt::format("{:.4f}F,\n", fmt::join(row, "F, ")));
        left = left.subspan(row.size());
    }
    file.commit();
}

/// The last model learns from everything.
std::optional<std::size_t> foldLeftOutOf(std::size_t model) {
    return model < foldCount ? std::optional(model) : std::nullopt;
}

std::vector<StrideEnsemble> fitNetworks(const std::vector<Example>& corpus, WorkerPool& pool) {
    std::vector<StrideEnsemble> networks(foldCount + 1);
    for (std::size_t member = 0; member < StrideEnsemble::size; ++member) {
        std::cerr << "Fitting network " << member + 1 << " of " << StrideEnsemble::size << ", for each fold\n";
        const std::vector<Lesson> lessons = makeLessons(corpus, lessonCount, member * lessonCount, pool);
        pool.forEach(networks.size(), [&](std::size_t i) {
            networks[i].members.at(member) = fit(lessons, foldLeftOutOf(i), updates, member + 1);
        });
    }
    return networks;
}

void train(const std::filesystem::path& output, const std::vector<std::filesystem::path>& folders) {
    WorkerPool pool;
    const std::vector<Example> corpus = readCorpora(folders, pool);
    const std::vector<StrideEnsemble> networks = fitNetworks(corpus, pool);
    const std::vector<Outcome> outcomes = outcomesOnOtherDevices(corpus, networks, pool);
    std::vector<StrideModel> models(networks.size());
    pool.forEach(models.size(), [&](std::size_t i) {
        models[i] = {networks[i], fitConfidence(outcomes, foldLeftOutOf(i))};
    });
    save(models.back(), output);
    evaluate(corpus, models, pool);
}

} // namespace
} // namespace ecgait::training

int main(int argc, char** argv) {
    if (argc < 3) {
        std::cerr << "Usage: train-tracker WEIGHTS.inc CORPUS_FOLDER...\n";
        return 2;
    }
    try {
        ecgait::training::train(argv[1], {argv + 2, argv + argc});
        return 0;
    } catch (const std::exception& error) {
        std::cerr << "train-tracker: " << error.what() << '\n';
        return 1;
    }
}
