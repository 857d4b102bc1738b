#include "core/session/readiness.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

struct Bench {
    Bench() {
        const Recording still = simulate(0.0, 15s).recording;
        ecg = still.ecg;
        acceleration = {magnitudeOf(still.acceleration.at(0))};
        results.provisionalSeconds = {{{14s, 15s}, GaitState::Rest, {}, 1.0, 71.0}};
    }

    [[nodiscard]] std::vector<ReadinessFinding> findings() const {
        return checkReadiness({ecg, acceleration, results, 15s, hasAcceleration, status, freeBytes});
    }
    /// All that is not good.
    [[nodiscard]] std::string troubles() const {
        std::string text;
        for (const ReadinessFinding& finding : findings()) {
            text += finding.verdict == ReadinessFinding::Verdict::Good
                        ? ""
                        : std::string(finding.subject) + ": " + finding.text + '\n';
        }
        return text;
    }

    Signal ecg;
    Signal acceleration;
    Results results;
    bool hasAcceleration = true;
    SourceStatus status{.batteryPercent = 80};
    std::optional<std::uintmax_t> freeBytes = 5'000'000'000;
};

} // namespace

TEST_CASE("a sound set-up passes all seven checks") {
    const Bench bench;
    CHECK(bench.findings().size() == 7);
    CHECK(bench.troubles().empty());
}

TEST_CASE("each fault of a set-up is named, with what to do") {
    Bench bench;
    std::vector<float>& values = bench.ecg[0].values;
    SECTION("no contact") {
        std::ranges::fill(values, 0.5F);
        CHECK_THAT(bench.troubles(), Contains("Skin contact: poor or none: moisten") && Contains("Heart: no clear"));
    }
    SECTION("hum") {
        const double hz = GENERATE(49.9, 60.1);
        for (std::size_t i = 0; i < values.size(); ++i) {
            values[i] += static_cast<float>(0.3 * sine(hz, bench.ecg[0].timeOf(static_cast<double>(i)).count()));
        }
        CHECK_THAT(bench.troubles(), Contains(hz < 55.0 ? "strong at 50 Hz: unplug" : "strong at 60 Hz: unplug"));
    }
    SECTION("clipping") {
        std::ranges::transform(values, values.begin(), [](float value) { return std::min(value, 0.1F); });
        CHECK_THAT(bench.troubles(), Contains("Clipping: the ECG hits its limits") && Contains("Skin contact: poor"));
    }
    SECTION("an unclear heart") {
        bench.results.provisionalSeconds[0].heartBpm.reset();
        CHECK_THAT(bench.troubles(), Contains("Heart: no clear heartbeat: stand still") && !Contains("Skin"));
    }
    SECTION("the accelerometer") {
        std::ranges::fill(bench.acceleration[0].values, 9.8F);
        CHECK_THAT(bench.troubles(), Contains("9.8 g"));
        bench.acceleration = partOf(bench.acceleration, {0s, 8s});
        CHECK_THAT(bench.troubles(), Contains("silent: restart"));
        bench.hasAcceleration = false;
        CHECK_THAT(bench.troubles(), Contains("by eye"));
    }
    SECTION("battery and disk") {
        bench.status.batteryPercent = 9;
        bench.freeBytes = 30'000'000;
        CHECK_THAT(bench.troubles(), Contains("9 %: replace") && Contains("only 30 MB"));
    }
    SECTION("an ECG that has not come is not called good") {
        bench.ecg.clear();
        CHECK(std::ranges::count(bench.findings(), ReadinessFinding::Verdict::Unknown, &ReadinessFinding::verdict) ==
              4);
    }
}

} // namespace ecgait::test
