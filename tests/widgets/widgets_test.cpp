#include "app/window/latest_job.h"
#include "tests/app/window/driver.h"
#include "widgets/controls/labels.h"
#include "widgets/controls/text_table.h"
#include "widgets/dialogs/subject_form.h"
#include "widgets/dialogs/training_dialog.h"
#include "widgets/plots/steady_range.h"
#include "widgets/views/count_bar.h"
#include "widgets/views/trial_table.h"

#include <latch>

namespace ecgait::test {

TEST_CASE("an axis grows at once and shrinks only after a while") {
    SteadyRange range;
    range.follow({-1.0F, 1.0F}, 1s);
    const double high = range.high();
    range.follow({-0.9F, 1.1F}, 2s);
    range.follow({-0.1F, 0.1F}, 3s);
    CHECK(range.high() == high);
    range.follow({-0.1F, 0.1F}, 20s);
    CHECK(range.high() < 0.3);
    range.follow({-0.1F, 5.0F}, 21s);
    CHECK(range.high() >= 5.0);
}

TEST_CASE("times and numbers are short and carry over") {
    CHECK(clockText(59.999s, 2) == "1:00.00");
    CHECK(clockText(3723s) == "1:02:03");
    CHECK(shortNumber(12345.0) == "12.3k");
    CHECK(shortNumber(999999.0) == "1M");
}

TEST_CASE("a mean heart rate says how much of the time it covers, unless that is nearly all") {
    startQt();
    const auto detailFor = [](std::size_t secondsWithRate) {
        Tracking tracking{std::vector<TrackedSecond>(200), {}};
        for (std::size_t i = 0; i < secondsWithRate; ++i) {
            tracking.seconds[i] = {.span = {Seconds(i), Seconds(i + 1)}, .heartBpm = 53.0};
        }
        tracking.seconds.resize(secondsWithRate);
        CountBar bar;
        bar.setScene({.results = std::make_shared<Results>(
                          Results{.span = {0s, 200s}, .tracking = std::make_shared<Tracking>(tracking)})});
        CHECK(bar.findChild<Tile*>("imfs")->content().ink != Ink::Imf7);
        const Tile::Content& heart = bar.findChild<Tile*>("heart")->content();
        return (heart.figure + ' ' + heart.detail).toStdString();
    };
    CHECK(detailFor(195) == "53 beats/min, mean");
    CHECK(detailFor(120) == "53 clear 60 % of the time");
    CHECK(detailFor(40) == "– clear 20 % of the time");
    CHECK(detailFor(1) == "– no clear heartbeat");
}

TEST_CASE("a doubtful reference is marked on its tile, and no accuracy is given against it") {
    startQt();
    Results results{.referenceDoubt = {60s, 30s}};
    results.ecg[Method::Tracker].withReference = {.steps = 600, .referenceSteps = 107, .time = 60s};
    CountBar bar;
    bar.setScene({.results = std::make_shared<Results>(results)});
    CHECK(bar.findChild<Tile*>("reference")->content().caution == "doubtful");
    CHECK(bar.findChild<Tile*>("tracker")->content().aside.isEmpty());
}

TEST_CASE("a user's text cannot turn the window's text around") {
    CHECK(toQt("a\xE2\x80\xAE"
               "b\xC2\x9B"
               "c\nד") == "a b c\nד");
    CHECK(fileNameText(QString("/folder/a") + QChar(0x202E) + "fde.edf") == "a fde.edf");
}

TEST_CASE("the tiles warn of a doubtful count and of steps at rest, live and in review") {
    startQt();
    const bool running = GENERATE(false, true);
    Results results{.provisionalSeconds = {{.state = GaitState::Gait, .confidence = 1.0}}, .doubt = {100s, 81s}};
    for (const Method method : allMethods) {
        results.ecg[method] = {140, {{}, {{0s, 100s}}}};
    }
    const auto cautionOf = [&](const char* tile) {
        CountBar bar;
        bar.setScene({.results = std::make_shared<Results>(results), .running = running});
        return bar.findChild<Tile*>(tile)->content().caution.toStdString();
    };
    CHECK(cautionOf("tracker").empty());
    CHECK(cautionOf("imfs").empty());
    results.doubt = {100s, 65s, 140.0, 30.0, 9.0};
    results.ecg[Method::ImfSelect].atRest = {140, 133};
    CHECK(cautionOf("tracker") == "doubtful: 109 to 150 steps");
    CHECK(cautionOf("imfs") == "133 counted while the tracker finds rest");
    results.ecg[Method::ImfSelect].atRest = {};
    results.provisionalSeconds[0].state = GaitState::Rest;
    CHECK(cautionOf("imfs") == (running ? "counts on while the tracker finds rest" : ""));
    results.provisionalSeconds.clear();
    CHECK_THAT(cautionOf("tracker"), Contains("109 to 150"));
}

TEST_CASE("a row marks the counts that are doubtful, made at rest or provisional") {
    startQt();
    TrialCounts counts{.doubt = {60s, 39s, 84.0, 0.0, 40.0}};
    for (const Method method : allMethods) {
        counts.ecg[method] = 84;
    }
    counts.atRest[Method::ImfSelect] = {84, 80};
    TrialTable table;
    table.setResults({{Trial(), counts}, {Trial(), TrialCounts{.isProvisional = true}}});
    CHECK(table.item(0, TrialTable::Tracker)->text() == "84 ⚠");
    CHECK(table.item(0, TrialTable::Selection)->text() == "84 ⚠");
    CHECK(table.item(0, TrialTable::Imf6)->text() == "84");
    CHECK_THAT(table.item(0, TrialTable::Flags)->text().toStdString(),
               Contains("in doubt: 83 to 125 steps") && Contains("80 of its 84 steps while the tracker finds rest"));
    CHECK(table.item(1, TrialTable::Tracker)->toolTip().contains("Provisional"));
}

TEST_CASE("a count by eye is shown, with an accelerometer or without") {
    startQt();
    TrialTable table;
    const Trial counted{.countedSteps = 77.0};
    table.setResults({{counted, TrialCounts{.referenceSteps = 98}}, {counted, TrialCounts()}});
    CHECK(table.item(0, TrialTable::Reference)->text() == "98 (77 by eye)");
    CHECK(table.item(1, TrialTable::Reference)->text() == "77 by eye");
}

TEST_CASE("a number out of range is told apart from what is no number") {
    startQt();
    const SubjectForm form({});
    form.findChild<QLineEdit*>("height")->setText("1.78");
    CHECK(form.problem() == "The height must be from 30 to 280 cm, not 1.78.");
    form.findChild<QLineEdit*>("height")->setText("tall");
    CHECK(form.problem() == "The height must be a number from 30 to 280 cm, or empty.");
}

TEST_CASE("a training that could not be judged shows no table") {
    startQt();
    TrainingDialog dialog;
    Training training;
    training.confusion.emplace();
    dialog.showTraining(training);
    CHECK_FALSE(dialog.findChild<TextTable*>()->isHidden());
    dialog.showTraining({});
    CHECK(dialog.findChild<TextTable*>()->isHidden());
}

TEST_CASE("the newest job wins, even if an older one finishes later") {
    startQt();
    std::vector<int> delivered;
    std::latch secondDelivered(1);
    std::atomic<bool> firstWasStopped = false;
    LatestJob job;
    const auto keep = [&](int result) { delivered.push_back(result); };
    job.start(
        [&](const auto&, const std::stop_token& stop) {
            secondDelivered.wait();
            firstWasStopped = stop.stop_requested();
            return 1;
        },
        keep);
    job.start([](const auto&, const auto&) { return 2; }, keep);
    waitUntil([&] { return !job.isRunning(); });
    secondDelivered.count_down();
    waitUntil([&] { return firstWasStopped.load(); });
    job.start([](const auto&, const auto&) { return 3; }, keep);
    waitUntil([&] { return !job.isRunning(); });
    CHECK(delivered == std::vector{2, 3});
}

} // namespace ecgait::test
