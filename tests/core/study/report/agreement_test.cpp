#include "core/study/report/report.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

/// A minute of walking, with 100 true steps.
StudyRow minuteOf(const std::string& subject, std::optional<std::size_t> tracked) {
    TrialCounts counts{.referenceSteps = 100};
    counts.ecg[Method::Tracker] = tracked;
    return {"f.ecgait", subject, false, {{.span = {0s, 60s}, .name = "T", .activity = "walking"}, counts}};
}

Study threeSubjects() {
    return {.rows = {minuteOf("A", 101), minuteOf("A", 103), minuteOf("B", 94), minuteOf("B", 96), minuteOf("B", 98),
                     minuteOf("C", 108)}};
}

} // namespace

TEST_CASE("intervals and limits of agreement go by subject") {
    const Study study = threeSubjects();
    // The subjects' errors are 2, 4 and 8 %, and Student's t is 4.303 for two degrees of freedom.
    const Estimate mape = mapeOf(scoredRows(study), Method::Tracker);
    CHECK(mape.mean == Approx(14.0 / 3.0));
    CHECK(mape.margin.value() == near(4.303 * std::sqrt(28.0 / 9.0), 0.01));

    // The mean squares are 10 / 3 within subjects and 60 between them, whose usual size is 11 / 6 trials.
    const Agreement agreement = agreementOf(scoredRows(study), Method::Tracker);
    CHECK(agreement.bias == near(0.0, 1e-9));
    CHECK(agreement.repeatedLimit.value() == Approx(1.96 * std::sqrt(10.0 / 3.0 + (60.0 - 10.0 / 3.0) * 6.0 / 11.0)));
    CHECK(agreement.repeatedLimit > agreement.limit);
    CHECK(agreement.biasMargin.value() == near(4.303 * std::sqrt(1.5 * (16.0 + 144.0 + 64.0)) / 6.0, 0.01));
    CHECK_THAT(reportAsHtml({study, {}, "9.9"}, {}),
               Contains(">4.7<") && Contains(">0.0 to 12.3<") && Contains(">−11.5 to 11.5<") &&
                   Contains("those for repeated measures (Bland") && Contains(">4.0 (0.0 to 9.0)<"));
}

TEST_CASE("one subject gives no interval, and a trial that was not counted no difference") {
    const Study study{.rows = {minuteOf("A", 98), minuteOf("A", 102), minuteOf("A", std::nullopt)}};
    const Agreement agreement = agreementOf(scoredRows(study), Method::Tracker);
    CHECK(agreement.points.size() == 2);
    CHECK(agreement.bias == 0.0);
    CHECK_FALSE(agreement.biasMargin);
    CHECK_FALSE(agreement.repeatedLimit);
    CHECK(mapeOf(scoredRows(study), Method::Tracker).mean == Approx(104.0 / 3.0));
    CHECK_THAT(reportAsHtml({study, {}, "9.9"}, {}), Contains(">2 of 3<") && Contains("as independent"));
}

TEST_CASE("the report sums missed and extra steps") {
    Study study = threeSubjects();
    study.rows[0].result.counts->withReference[Method::Tracker] = {101, 100, 5, 6, 60s};
    study.rows[1].result.counts->withReference[Method::Tracker] = {103, 100, 0, 3, 60s};
    // A table's count is this trial's reference, so its accelerometer has no say.
    study.rows[2].result.counts->withReference[Method::Tracker] = {94, 40, 0, 54, 60s};
    study.rows[2].result.counts->referenceSteps.reset();
    study.rows[2].result.trial.countedSteps = 100.0;
    CHECK_THAT(reportAsHtml({study, {}, "9.9"}, {}), Contains(">5 (2.5 %)<") && Contains(">9 (4.5 %)<"));
    CHECK_THAT(reportAsCsv({study, {}, "9.9"}), Contains(",5,6,accelerometer,,\n") && !Contains(",0,54,"));
}

TEST_CASE("a flag that nearly every trial carries is said once") {
    Study study = threeSubjects();
    for (std::size_t i = 0; i < 5; ++i) {
        study.rows[i].result.counts->flags = {"gap of " + std::to_string(i) + ".5 s"};
    }
    study.rows[0].result.counts->flags.emplace_back("clipped ECG");
    const std::string html = reportAsHtml({study, {}, "9.9"}, {});
    CHECK_THAT(html, Contains("5 of 6 trials carry the flag “gap of … s”. Those without it are: C, T") &&
                         Contains(">clipped ECG<"));
    CHECK(html.find("gap of") == html.rfind("gap of"));
    CHECK_THAT(reportAsCsv({study, {}, "9.9"}), Contains("gap of 4.5 s"));
}

TEST_CASE("a cadence that cannot belong to the stated speed is flagged") {
    const auto flagOf = [](const char* activity, double kmh, double cadence) {
        return TrialResult{{.span = {0s, 60s}, .speedKmh = kmh, .activity = activity},
                           TrialCounts{.referenceSteps = 0, .cadence = cadence}}
            .flagsInWords();
    };
    CHECK(flagOf("walking", 1.8, 150) == "a cadence of 150 does not fit 1.8 km/h (steps of 0.20 m)");
    CHECK_FALSE(flagOf("walking", 3.6, 155).empty());
    CHECK_FALSE(flagOf("running", 9.0, 90).empty());
    CHECK(flagOf("walking", 4.5, 0) == "no steps, which does not fit 4.5 km/h");
    for (const auto& [activity, kmh, cadence] : {std::tuple("walking", 1.8, 55),
                                                 {"walking", 1.8, 100},
                                                 {"walking", 4.5, 95},
                                                 {"walking", 7.2, 140},
                                                 {"running", 5.4, 175},
                                                 {"running", 9.0, 145},
                                                 {"running", 25.0, 200},
                                                 {"cycling", 25.0, 0}}) {
        CAPTURE(activity, kmh, cadence);
        CHECK(flagOf(activity, kmh, cadence).empty());
    }
    const TrialResult byEye{{.span = {0s, 60s}, .speedKmh = 1.8, .countedSteps = 150.0}, TrialCounts()};
    CHECK_THAT(byEye.cadenceFlag(), Contains("0.20 m"));
}

} // namespace ecgait::test
