#include "app/window/latest_job.h"
#include "tests/window/driver.h"
#include "widgets/labels.h"
#include "widgets/steady_range.h"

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
