#include "app/window/study/study_window.h"
#include "tests/app/window/driver.h"
#include "tests/support/analyses.h"
#include "widgets/report/report_charts.h"
#include "widgets/report/report_view.h"

#include <QClipboard>
#include <QFileDialog>
#include <QGuiApplication>
#include <QLayout>
#include <QMessageBox>
#include <QProgressBar>
#include <QPushButton>
#include <QScrollBar>
#include <QTest>

namespace ecgait::test {
namespace {

ReportView& makeStudy(const Driver& driver) {
    static_cast<void>(driver.writeEdf("walk.edf", simulate(4.5, 40s).recording));
    const auto table = driver.scratch().write("trials.csv", "recording,from_s,to_s,kind,subject,speed_kmh\n"
                                                            "walk,0,20,walk,A,3.6\nwalk,20,40,walk,A,4.5\n");
    driver.trigger("study");
    driver.find<StudyWindow>().resize(1060, 728); // the tests' screen is smaller than their window
    driver.find<StudyWindow>().addFiles({QString::fromStdString(table)});
    auto& view = driver.find<ReportView>();
    waitUntil([&] { return !view.document()->isEmpty() && view.verticalScrollBar()->maximum() > 0; });
    return view;
}

} // namespace

TEST_CASE("the study shows its report with charts, as wide as the page, and copies it") {
    const Driver driver;
    ReportView& view = makeStudy(driver);
    CHECK(view.toHtml().count("<img") == 3);
    CHECK(view.document()->textWidth() == view.viewport()->width());
    CHECK(view.horizontalScrollBar()->maximum() == 0);

    view.selectAll();
    view.copy();
    CHECK_THAT(QGuiApplication::clipboard()->text().toStdString(), Contains("Steps in every trial"));
}

TEST_CASE("the study's buttons hold still and its page says that it counts, and keys work both") {
    const Driver driver;
    ReportView& view = makeStudy(driver);
    auto& study = driver.find<StudyWindow>();
    REQUIRE(QTest::qWaitForWindowActive(&study));
    QTest::keyClick(&view, Qt::Key_PageDown);
    CHECK(view.verticalScrollBar()->value() > 0);
    QTest::keyClick(&view, Qt::Key_End);
    CHECK(view.verticalScrollBar()->value() == view.verticalScrollBar()->maximum());

    auto& fit = driver.find<QPushButton>("fit");
    const QRect before = fit.geometry();
    fit.setFocus();
    QTest::keyClick(&fit, Qt::Key_Return);
    CHECK(study.findChild<QProgressBar*>()->isVisible());
    study.layout()->activate();
    CHECK(fit.geometry() == before);
    waitUntil([&] { return !driver.text("studyMessage").empty(); });
    study.layout()->activate();
    CHECK(fit.geometry() == before);

    study.addFiles({QString::fromStdString(driver.scratch() / "trials.csv")});
    CHECK(view.placeholderText().startsWith("Counting"));
}

TEST_CASE("a chart's axes have a plain zero, and labels even for one speed") {
    startQt();
    Study study;
    for (const std::size_t steps : {99U, 100U, 100U, 100U, 100U, 100U, 100U, 100U}) {
        TrialCounts counts{.referenceSteps = 100};
        for (const Method method : allMethods) {
            counts.ecg[method] = steps;
        }
        study.rows.push_back({.result = {{.span = {0s, 60s}, .speedKmh = 4.5, .activity = "walking"}, counts}});
    }
    const std::vector<ChartDrawer> drawers = chartDrawersOf(study);
    const auto drawn = [&](std::size_t chart) { return drawers.at(chart)().picture.encoded("svg").toStdString(); };
    CHECK_THAT(drawn(0), Contains(">4.4<") && Contains(">4.6<"));
    CHECK_THAT(drawn(1), Contains(">0<") && Contains(">−0.2<"));
}

TEST_CASE("a report's charts are not drawn in the turn that asks for it, and can be called off") {
    const Driver driver;
    makeStudy(driver);
    ReportView view;
    ReportMaker maker(view);
    const Report report{countStudy({driver.scratch() / "trials.csv"})};
    maker.show(report);
    maker.clear();
    CHECK_FALSE(maker.isBusy());

    maker.show(report);
    std::size_t turns = 0;
    for (; maker.isBusy(); ++turns) {
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
    REQUIRE(maker.made()->charts.size() == 3);
    CHECK(turns > 3);
    CHECK(QImage::fromData(QByteArray::fromStdString(maker.made()->charts[0].png)).size() == QSize(1240, 600));
}

TEST_CASE("neither a report nor a picture replaces a file that is being read") {
    const Driver driver;
    makeStudy(driver);
    const auto replace = [&](const std::string& name) {
        driver.find<QFileDialog>().setOption(QFileDialog::DontConfirmOverwrite);
        driver.saveAs(name);
    };
    const std::string recording = contentsOf(driver.scratch() / "walk.edf");
    SECTION("a report") {
        waitUntil([&] { return driver.find<QPushButton>("saveReport").isEnabled(); });
        driver.find<QPushButton>("saveReport").click();
        replace("walk.edf");
        waitUntil([&] { return driver.text("studyMessage") != "Saving…"; });
        CHECK_THAT(driver.text("studyMessage"), Contains("is an input"));
    }
    SECTION("a picture") {
        driver.window().openFile(QString::fromStdString(driver.scratch() / "walk.edf"));
        waitUntil([&] { return driver.find<QAction>("export").isEnabled(); });
        driver.trigger("picture");
        replace("walk.edf");
        CHECK_THAT(driver.find<QMessageBox>().text().toStdString(), Contains("is an input"));
    }
    CHECK(contentsOf(driver.scratch() / "walk.edf") == recording);
}

TEST_CASE("a report is saved although its window closes at once") {
    Driver driver;
    makeStudy(driver);
    driver.find<QPushButton>("saveReport").click();
    driver.saveAs("report.pdf");
    CHECK(driver.text("studyMessage") == "Saving…");
    driver.restart();
    CHECK(contentsOf(driver.scratch() / "report.pdf").starts_with("%PDF"));
}

} // namespace ecgait::test
