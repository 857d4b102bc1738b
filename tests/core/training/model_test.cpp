#include "core/files/output_file.h"
#include "core/motion/activity/network_input.h"
#include "core/motion/motion.h"
#include "core/signal/error.h"
#include "core/study/model_file.h"
#include "core/training/training.h"
#include "tests/support/analyses.h"
#include "tests/support/postures.h"
#include "tests/support/scratch.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

using enum Activity;

const std::vector<Activity> everything{Sitting, Running, Lying, Walking, Standing};
const char* const storedModel = ECGAIT_FIXTURES "/activity-1.model";

std::vector<ActivitySpan> truthOf(const Recording& recording) {
    std::vector<ActivitySpan> spans;
    spans.reserve(recording.trials.size());
    for (const Trial& trial : recording.trials) {
        spans.push_back({trial.span, activityNamed(trial.activity).value()});
    }
    return spans;
}

Motion classified(const Recording& recording, const MotionSettings& settings = {}) {
    return *analysisOf(recording).with(settings).motion();
}

Lesson lessonBy(const std::string& person, const Recording& recording, const FeatureSet& features = {}) {
    return lessonOf(recording, truthOf(recording), person, features);
}

/// The label in the middle of each minute.
std::vector<Activity> middlesOf(const Motion& motion) {
    std::vector<Activity> middles;
    for (Seconds time = 30s; time < motion.activity.back().span.end; time += 60s) {
        middles.push_back(joinedWithin(motion.activity, {time, time + 1s}).at(0).activity);
    }
    return middles;
}

} // namespace

TEST_CASE("the shipped model does not mind how the sensor is turned, or its rate") {
    const Recording recording = actOut(everything, GENERATE(0.0, 2.0), Hertz(GENERATE(12.5, 104.0)));
    const Motion motion = classified(recording);
    CHECK(motion.activity == truthOf(recording));
    CHECK(motion.warnings.empty());
}

TEST_CASE("a range is judged against a walk outside it, and no walk at all gives a warning") {
    const std::vector<ActivitySpan> part = joinedWithin(classified(actOut({Lying, Walking})).activity, {12s, 34s});
    CHECK(part == std::vector<ActivitySpan>{{{12s, 34s}, Lying}});
    CHECK_THAT(classified(actOut({Lying, Sitting})).warnings.at(0), Contains("without a walk"));
}

TEST_CASE("turning over is not a walk, and a dead sensor is no activity") {
    Recording recording = actOut({Walking, Lying, Lying});
    std::vector<float>& values = recording.acceleration[0].values;
    for (std::size_t i = 0; i < 150; ++i) {
        values[3 * (4600 + i)] += static_cast<float>(0.6 * sine(0.5, static_cast<double>(i) / 50.0));
    }
    std::fill(values.begin() + 18000, values.end(), 0.0F);
    CHECK(classified(recording).activity == std::vector<ActivitySpan>{{{0s, 60s}, Walking}, {{60s, 120s}, Lying}});
}

TEST_CASE("training leaves each person out, and its model survives storing") {
    const FeatureSet features =
        FeatureSet::named(GENERATE("posture", "posture,published,low-pass,cepstrum,time-frequency"));
    const std::vector lessons{
        lessonBy("a", actOut(everything, 0.5), features), lessonBy("a", actOut(everything, 1.0), features),
        lessonBy("a", actOut(everything, 1.5), features), lessonBy("b", actOut({Walking, Lying}, 2.0), features)};
    const Training training = train(lessons, features);
    CHECK(training.people == 2);
    CHECK(training.confusion->windows[Sitting][Sitting] == 0); // only "a" ever sat
    CHECK(training.confusion->windows[Lying][Lying] >= 4);
    const Scratch scratch;
    writeWholeFile(scratch / "a.model", training.model.text());
    const auto stored = std::make_shared<ActivityModel>(openActivityModel(scratch / "a.model"));
    CHECK(stored->text() == train(lessons, features).model.text());
    const Recording other = actOut(everything, 3.0);
    CHECK(classified(other, {.model = stored}).activity == truthOf(other));
}

TEST_CASE("the network is judged on people left out, is the same each time, and survives storing") {
    const FeatureSet features = FeatureSet::usualFor(Classifier::Cnn);
    const std::vector lessons{lessonBy("a", actOut(everything, 0.5), features),
                              lessonBy("b", actOut({Walking, Lying}, 2.0), features)};
    const Training training = train(lessons, features);
    CHECK(training.confusion->windows[Sitting][Sitting] == 0); // only "a" ever sat
    CHECK(training.confusion->recallPercent(Lying) == 100.0);
    const auto stored = std::make_shared<ActivityModel>(ActivityModel::parsed(training.model.text()));
    CHECK(stored->text() == train(lessons, features).model.text());
    const Recording other = actOut({Lying, Standing, Running, Walking, Sitting}, 3.0, Hertz(104.0));
    CHECK(middlesOf(classified(other, {.model = stored})) == std::vector{Lying, Standing, Running, Walking, Sitting});
    CHECK_THAT(classified(actOut({Lying}), {.model = stored}).warnings.at(0), Contains("without a walk"));
}

TEST_CASE("the network learns nothing from beyond a join, and a labelled transition needs no margin") {
    const FeatureSet features = FeatureSet::named("time-frequency", Classifier::Cnn);
    const Recording recording = actOut({Running, Lying});
    const Lesson spliced = lessonBy("a", recording, features);
    CHECK(spliced.joins == std::vector<Seconds>{60s});
    const auto loudest = [](const std::vector<float>& input) { return std::ranges::max(input); };
    CHECK(loudest(spliced.windows.at(6).features) > 0.5F);
    CHECK(loudest(networkInputWithin(spliced.windows.at(7), {67s, 120s})) < 0.2F);
    CHECK_FALSE(spliced.truth.at(6));

    const std::vector<ActivitySpan> labels{{{0s, 57s}, Running}, {{60s, 120s}, Lying}};
    const Lesson real = lessonOf(recording, labels, "a", features, std::vector<TimeSpan>{{57s, 60s}});
    CHECK(real.joins.empty());
    CHECK(real.truth.at(6) == Lying);
}

TEST_CASE("a network of format version 2 is still read, and a damaged one is refused") {
    const std::string good = contentsOf(ECGAIT_FIXTURES "/activity-2.model");
    const auto model = std::make_shared<ActivityModel>(ActivityModel::parsed(good));
    CHECK(middlesOf(classified(actOut(everything), {.model = model})) == everything);
    for (std::size_t size = good.size() - 2; size > 997; size -= 997) {
        CHECK_THROWS_AS(ActivityModel::parsed(good.substr(0, size)), Error);
    }
    const auto changed = [&good](const std::string& from, const std::string& to) {
        return ActivityModel::parsed(std::string(good).replace(good.find(from), from.size(), to));
    };
    CHECK_THROWS_WITH(changed("filter ", "filter 1 "), Contains("242 numbers where 241 belong"));
    CHECK_THROWS_WITH(changed("filter ", "filter nan"), Contains("line 3"));
    CHECK_THROWS_WITH(changed("output sitting", "output lying"), Contains("does not belong"));
    CHECK_THROWS_WITH(changed("cepstrum", "posture"), Contains("posture"));
    CHECK_THROWS_WITH(changed("model 2", "model 1"), Contains("line 3"));
}

TEST_CASE("training says what it lacks") {
    CHECK_THROWS_WITH(train(std::vector{lessonBy("a", actOut({Lying}))}, {}), Contains("two different activities"));
    CHECK_THROWS_WITH(lessonOf(actOut({Lying}), {}, "a", {}), Contains("no labelled stretch"));
    const Training alone = train(std::vector{lessonBy("a", actOut({Lying, Walking}))}, {});
    CHECK_FALSE(alone.confusion);
    CHECK_THAT(alone.warnings.back(), Contains("only one person"));
}

TEST_CASE("a model of format version 1 is still read") {
    const Recording recording = actOut(everything);
    const auto model = std::make_shared<ActivityModel>(openActivityModel(storedModel));
    CHECK(classified(recording, {.model = model}).activity == truthOf(recording));
}

TEST_CASE("a damaged model is refused") {
    const std::string good = contentsOf(storedModel);
    for (std::size_t size = 0; size + 1 < good.size(); ++size) {
        CHECK_THROWS_AS(ActivityModel::parsed(good.substr(0, size)), Error);
    }
    const auto changed = [&good](const std::string& from, const std::string& to) {
        return ActivityModel::parsed(std::string(good).replace(good.find(from), from.size(), to));
    };
    CHECK_THROWS_WITH(changed("model 1", "model 3"), Contains("version 3"));
    CHECK_THROWS_WITH(changed("plain 0", "plain 4"), Contains("line 3"));
    CHECK_THROWS_WITH(changed("<=45", "<=nan"), Contains("line 4"));
    CHECK_THROWS_WITH(changed("posture", "smell"), Contains("smell"));
}

} // namespace ecgait::test
