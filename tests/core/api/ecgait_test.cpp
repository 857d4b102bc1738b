#include "core/study/analysis.h"
#include "tests/support/analyses.h"
#include "tests/support/scratch.h"
#include "tests/support/testing.h"

#include <ecgait/ecgait.h>

namespace ecgait::test {
namespace {

Ecg ecgOf(const Simulation& simulation) {
    const SampleBlock& run = simulation.recording.ecg.front();
    return {{{run.values, run.rate.count()}}};
}

} // namespace

TEST_CASE("the library counts steps and finds beats") {
    const Simulation walk = simulate(4.5, 60s);
    const Steps steps = countSteps(ecgOf(walk));
    CHECK(static_cast<double>(steps.timesSeconds.size()) == near(static_cast<double>(walk.steps.size()), 5.0));
    CHECK(steps.countedSeconds == near(60.0, 1.0));
    CHECK(findBeats(ecgOf(walk)).at(30) == near(walk.beats.at(30).count(), 0.02));
}

TEST_CASE("the library gives the doubt, the beats' labels and the heart's figures") {
    Ecg ecg = ecgOf(simulate(4.5, 90s));
    const TrackedSteps sure = trackSteps(ecg);
    CHECK_FALSE(sure.isDoubtful);
    CHECK((sure.fewest < sure.steps.timesSeconds.size() && sure.steps.timesSeconds.size() < sure.most));
    CHECK(sure.seconds.at(40).stepsPerMinute.value() == near(108.25, 1.5));
    CHECK(findLabelledBeats(ecg).at(30).kind == BeatKind::Normal);
    const std::map<std::string, HeartFigure> heart = describeHeart(ecg, 30.0, 80.0);
    CHECK(heart.at("mean_bpm").value.value() == near(sure.seconds.at(55).heartBpm.value(), 3.0));
    CHECK_FALSE(heart.at("lf_ms2").whyBlank.empty());
    CHECK_THROWS_WITH(describeHeart(ecg, 100.0), Contains("range"));

    std::fill_n(ecg.runs[0].samples.begin() + 4000, 6000, NAN);
    CHECK(trackSteps(ecg).isDoubtful);
}

TEST_CASE("the library's methods are those of the programs") {
    const auto [offered, method] =
        GENERATE(std::pair(StepMethod::ImfSelect, Method::ImfSelect), std::pair(StepMethod::Imf6, Method::Imf6),
                 std::pair(StepMethod::Imf7, Method::Imf7));
    const Simulation walk = simulate(3.0, 20s);
    CHECK(countSteps(ecgOf(walk), offered).timesSeconds.size() ==
          analyse(analysisOf(walk.recording), {.method = method}).ecg()->times.size());
}

TEST_CASE("the library keeps a run's start, and takes NaN for a gap") {
    Ecg ecg = ecgOf(simulate(4.5, 60s));
    ecg.runs[0].startSeconds = 100.0;
    std::fill_n(ecg.runs[0].samples.begin() + 4000, 2000, NAN);
    CHECK(countSteps(ecg).countedSeconds == near(50.0, 1.0));

    const std::vector<ImfRun> runs = decompose(ecg, {.ensemble = 4});
    REQUIRE(runs.size() == 2);
    CHECK(runs[1].startSeconds == near(130.0, 1e-6));
    REQUIRE(runs[1].imfs.size() == 9);
    std::vector<float> sum = runs[1].residue;
    for (const std::vector<float>& imf : runs[1].imfs) {
        std::ranges::transform(sum, imf, sum.begin(), std::plus());
    }
    CHECK(largestDifference(sum, std::span(ecg.runs[0].samples).subspan(6000)) < 1e-4);
}

TEST_CASE("the library refuses what it cannot use, and says why") {
    const std::vector<float> flat(4000, 1.0F);
    CHECK_THROWS_WITH(countSteps({}), Contains("no samples"));
    CHECK_THROWS_WITH(countSteps({{{flat, 200.0}}}), Contains("ECG"));
    CHECK_THROWS_WITH(findBeats({{{flat, 0.0}}}), Contains("rate"));
    CHECK_THROWS_WITH(findBeats({{{flat, NAN}}}), Contains("rate"));
    CHECK_THROWS_WITH(findBeats({{{flat, 5.0}}}), Contains("coarse"));
    CHECK_THROWS_WITH(findBeats({{{{1.0F, INFINITY}, 200.0}}}), Contains("infinite"));
    CHECK_THROWS_WITH(findBeats({{{flat, 200.0, 0.0}, {flat, 200.0, 10.0}}}), Contains("follow"));
    CHECK_THROWS_WITH(decompose({{{flat, 200.0}}}, {.ensemble = 0}), Contains("member"));
    CHECK_THROWS_AS(readEcg("absent.edf"), std::runtime_error);
}

TEST_CASE("the library hands on a reader's warnings") {
    std::string table = "time,ecg_mv\n";
    for (int row = 0; row < 100; ++row) {
        table += std::to_string(4 * row) + ",0.5\n";
    }
    std::vector<std::string> warnings;
    CHECK(readEcgWithWarnings(Scratch().write("ecg.csv", table), warnings).runs.at(0).rateHz == 250.0);
    CHECK_THAT(warnings.at(0), Contains("taken as ms"));
}

} // namespace ecgait::test
