#include "core/counting/recording_counts.h"
#include "core/study/named_settings.h"
#include "core/study/report/report.h"
#include "tests/support/analyses.h"
#include "tests/support/scratch.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

/// A trial of 100 true steps. IMF 6 is right when running, IMF 7 when walking, and the ratio tells which.
StudyRow madeUpRow(const std::string& subject, double kmh, double tightness, std::size_t tracked) {
    const bool runs = kmh > 5.0;
    TrialCounts counts{.referenceSteps = 100};
    ImfSelection selection;
    selection.ratio = (runs ? 30.0 : 8.0) + kmh;
    counts.windows = {{withThresholds(selection, {}), runs ? 100U : 180U, runs ? 60U : 100U}};
    counts.ecg[Method::Tracker] = tracked;
    counts.ecg[Method::ImfSelect] = counts.ecg[Method::Imf6] = counts.windows[0].steps6;
    counts.ecg[Method::Imf7] = counts.windows[0].steps7;
    return {"f.ecgait", subject, false, {{{0s, 60s}, "T", kmh, {}, tightness, runs ? "running" : "walking"}, counts}};
}

Study madeUpStudy() {
    Study study;
    for (const char* subject : {"<script>", "=1+1"}) {
        study.rows.insert(study.rows.end(), {madeUpRow(subject, 3.6, 90, 99), madeUpRow(subject, 7.2, 90, 103),
                                             madeUpRow(subject, 3.6, 100, 90), madeUpRow(subject, 7.2, 100, 100)});
    }
    study.rows[2].result.counts->flags = {"gap of 2 s"};
    study.rows.push_back(madeUpRow("=1+1", 3.6, 90, 1));
    study.rows.back().result.trial.isDiscarded = true;
    return study;
}

} // namespace

TEST_CASE("the means keep flagged trials and leave discarded ones out") {
    const Study study = madeUpStudy();
    const Rows rows = scoredRows(study);
    REQUIRE(rows.size() == 8);
    CHECK(meanAccuracy(rows, Method::Tracker) == Approx(96.5));
    CHECK(percentWithin3(rows, Method::Tracker) == Approx(75.0));
    CHECK(meanAccuracy(groupedBy(rows, &Trial::speedKmh).at(7.2), Method::Imf7) == Approx(60.0));
    CHECK(agreementOf(rows, Method::Tracker).bias == Approx(-2.0));
    CHECK(agreementOf(rows, Method::Tracker).limit == Approx(1.96 * std::sqrt(188.0 / 7.0)));
}

TEST_CASE("a report names the best tightness, the flags and the settings, and users' text stays text") {
    const Report report{madeUpStudy(), {}, "9.9"};
    const std::string html = reportAsHtml(report, {});
    CHECK_THAT(html, Contains("Best tightness</td><td align=\"right\"></td><td align=\"right\">90 %") &&
                         Contains("gap of 2 s") && Contains("discarded"));
    CHECK_THAT(html,
               Contains("ecgait 9.9") && Contains("ths5=2150") && Contains("&#60;script") && !Contains("<script"));
    const std::string csv = reportAsCsv(report);
    CHECK(std::ranges::count(csv, '\n') == 1 + 9 * 4);
    CHECK_THAT(csv,
               Contains("\"'=1+1\",\"T\",0.000,60.000,\"running\",7.2,,90,tracker,,103,100,97.00,1,0,,\"ensemble=100"));
}

TEST_CASE("a report says which counts are doubtful, and which were made at rest") {
    Report report{madeUpStudy(), {}, "9.9"};
    CHECK(caveatsInWords(report.study).empty());
    report.study.problems = {"a remark"};
    report.study.rows[0].result.counts->doubt = {60s, 39s, 99.0, 20.0, 9.0};
    report.study.rows[1].result.counts->atRest[Method::ImfSelect] = {100, 40};
    CHECK_THAT(reportAsHtml(report, {}),
               Contains("In 1 of 9 trials (1 in the means), the tracker&#39;s count is doubtful") &&
                   Contains("tracker in doubt: 78 to 109 steps") && Contains(">? 99<") &&
                   Contains("counts 40 of its 100 steps while the tracker finds rest") && Contains(">* 100<"));
    const std::string csv = reportAsCsv(report);
    CHECK_THAT(csv, Contains("flags,settings,version,doubtful,doubtful_percent,counts_at_rest,steps_at_rest,missed_"
                             "steps,extra_steps,reference_source,corrected_steps,left_out_s\n") &&
                        Contains("\"9.9\",1,35.0,,,,,accelerometer,,\n") &&
                        Contains("\"9.9\",,,1,40,,,accelerometer,,\n"));
    CHECK(std::ranges::count(csv, ',') ==
          std::ranges::count(csv, '\n') * std::ranges::count(csv.substr(0, csv.find('\n')), ','));
}

TEST_CASE("a chart's bytes are embedded as base64, with their padding") {
    const std::vector<ReportChart> charts{{"a", "\xFF"}, {"b", "\x89P"}, {"c", "\x89PN"}};
    CHECK_THAT(reportAsHtml({madeUpStudy(), {}, "9.9"}, charts),
               Contains("base64,/w==\"") && Contains("base64,iVA=\"") && Contains("base64,iVBO\""));
}

TEST_CASE("thresholds are fitted, and judged on subjects left out") {
    Study study = madeUpStudy();
    const ThresholdFit fit = fitThresholds(study);
    CHECK(fit.before == Approx(60.0));
    CHECK(fit.fitted == Approx(100.0));
    CHECK(*fit.leftOut == Approx(100.0));

    // What fits one subject now fails the other, and only the figure for those left out shows it.
    for (StudyRow& row : std::span(study.rows).first(4)) {
        row.result.counts->windows[0].selection.ratio += row.result.trial.speedKmh < 5.0 ? 15.0 : 0.0;
    }
    CHECK(fitThresholds(study).fitted == Approx(100.0));
    CHECK(*fitThresholds(study).leftOut < 90.0);
}

TEST_CASE("named settings come back as they were saved, in this version and from format 1") {
    const Scratch folder;
    const NamedSettings saved(folder / "settings");
    AnalysisSettings settings;
    settings.thresholds.highRatio = 24.4;
    saved.save("Our belt é", settings);
    CHECK(saved.load("Our belt é") == settings);
    CHECK(saved.load(ECGAIT_FIXTURES "/settings-1.json") == settings);
    CHECK_THROWS_WITH(saved.save("Our belt é", {}), Contains("already"));
    CHECK_THROWS_WITH(saved.save("../up", {}), Contains("slash"));
    CHECK_THROWS_WITH(saved.load("other"), Contains("Our belt"));
    CHECK_THROWS_WITH(saved.load(folder.write("new.json", R"({"format":2})").string()), Contains("format 2"));
    CHECK_THROWS_WITH(saved.load(folder.write("odd.json", R"({"format":1,"settings":{"ths1":null}})").string()),
                      Contains("\"ths1\" must be a number"));
}

TEST_CASE("a rest that could not be counted is not taken for one without false steps") {
    Study study;
    study.rows = {madeUpRow("A", 0, 90, 6), madeUpRow("A", 0, 90, 0)};
    for (StudyRow& row : study.rows) {
        row.result.counts->referenceSteps = 0;
    }
    study.rows[1].result.counts->ecg[Method::Tracker].reset();
    CHECK(falseStepsPerMinute({study.rows.data(), &study.rows[1]}, Method::Tracker) == Approx(6.0));
    CHECK(std::isnan(falseStepsPerMinute({&study.rows[1]}, Method::Tracker)));
}

TEST_CASE("an accelerometer that missed much of a trial is not its reference") {
    Recording recording = simulate(4.5, 20s).recording;
    const auto referenceOfTrial = [&] {
        return TrialResult{{.countedSteps = 99.0},
                           analysisOf(recording, {.eemd = {.ensemble = 2}}).totalsOf({.span = {0s, 20s}})}
            .reference();
    };
    CHECK(referenceOfTrial().value() == near(36.0, 3.0));
    recording.acceleration = partOf(recording.acceleration, {0s, 10s});
    CHECK(referenceOfTrial() == 99.0);
    recording.ecg = partOf(recording.ecg, {0s, 10s});
    CHECK(referenceOfTrial().value() == near(18.0, 3.0));
}

} // namespace ecgait::test
