#include "core/files/open_recording.h"
#include "tests/app/window/driver.h"
#include "widgets/dialogs/session_dialog.h"
#include "widgets/plots/trace_plot.h"
#include "widgets/views/dashboard.h"
#include "widgets/views/treadmill_display.h"
#include "widgets/views/trial_table.h"

#include <qwt_interval.h>

#include <QAction>
#include <QComboBox>
#include <QDir>
#include <QInputDialog>
#include <QListWidget>
#include <QMessageBox>
#include <QPushButton>
#include <QTest>

namespace ecgait::test {
namespace {

void playAsBelt(const Driver& driver, Recording recording, double speed) {
    driver.window().watch(replaySource(std::make_shared<Recording>(std::move(recording)), "Belt", speed), speed);
}

QString startTreadmill(const Driver& driver) {
    driver.trigger("record");
    driver.find<QLineEdit>("code").setText("S9");
    driver.find<QLineEdit>("height").setText("171");
    driver.find<QLineEdit>("folder").setText(QString::fromStdString(driver.scratch() / "sessions"));
    driver.find<QComboBox>("protocol").setCurrentText("treadmill");
    QString path = driver.find<SessionDialog>().path();
    driver.find<QPushButton>("ok").click();
    waitUntil([&] { return driver.window().findChild<SessionDialog*>() == nullptr; });
    return path;
}

} // namespace

TEST_CASE("the check before a recording names hum, and lets it start all the same") {
    const Driver driver;
    Recording still = simulate(0.0, 1200s).recording;
    for (std::size_t i = 0; float& value : still.ecg[0].values) {
        value += static_cast<float>(0.3 * sine(50.0, static_cast<double>(i++) / 200.0 + 0.001));
    }
    playAsBelt(driver, still, 10.0);
    driver.trigger("record");
    driver.find<QLineEdit>("folder").setText(QString::fromStdString(driver.scratch() / "not/there/yet"));
    waitUntil([&] { return driver.text("Heart").starts_with("✓ Clear"); });
    CHECK_THAT(driver.text("Mains hum"), Contains("⚠ Strong at 50 Hz: unplug"));
    for (const char* good : {"Skin contact", "Clipping", "Accelerometer", "Disk space"}) {
        CAPTURE(good);
        CHECK(driver.text(good).starts_with("✓"));
    }
    driver.find<QPushButton>("ok").click();
    waitUntil([&] { return driver.find<QAction>("marker").isEnabled(); });
}

TEST_CASE("a run is not taken for a slow walk, and the full screen says so with the speed and the counts") {
    const Driver driver;
    playAsBelt(driver, simulate(7.2, 1800s).recording, 20.0);
    startTreadmill(driver);
    driver.trigger("display");
    auto& display = driver.find<TreadmillDisplay>();
    CHECK(display.isFullScreen());
    waitUntil([&] { return display.content().instruction.order.endsWith(" km/h"); });
    CHECK(display.content().instruction.clock.contains(':'));
    const auto& table = driver.find<TrialTable>();
    waitUntil([&] { return table.rowCount() > 0; });
    REQUIRE(QTest::qWaitForWindowActive(&display));
    QTest::keyClick(&display, Qt::Key_P);
    waitUntil([&] { return display.content().instruction.order == "Paused"; });
    waitUntil([&] { return table.item(0, TrialTable::Flags)->text().contains("does not fit 1.8 km/h (steps of 0."); });
    CHECK(table.item(0, TrialTable::Name)->text().endsWith("⚠"));
    REQUIRE(display.content().figures.size() == 4);
    waitUntil([&] { return display.content().figures[1].value.toInt() > 100; });
    CHECK(display.content().figures[0].value.toInt() > 100);

    driver.trigger("heartWarning");
    driver.find<QInputDialog>().setIntValue(50);
    driver.find<QInputDialog>().accept();
    waitUntil([&] { return display.content().warning.contains("the limit is 50"); });
    QTest::keyClick(&display, Qt::Key_Escape);
    CHECK_FALSE(display.isVisible());
}

TEST_CASE("a session that fails to go on leaves no details to edit") {
    const Driver driver;
    driver.window().openSource({}, 30.0);
    const std::filesystem::path path = startTreadmill(driver).toStdString();
    driver.trigger("record");
    driver.find<QPushButton>("confirm").click();
    waitUntil([&] { return driver.text("order") == "Saved" && driver.window().findChild<QDialog*>() == nullptr; });
    CHECK(driver.find<QAction>("details").isEnabled());

    const std::string name = "sessions/" + path.filename().string();
    remove(path);
    driver.scratch().write(name, "no session");
    driver.trigger("continueSession");
    driver.saveAs(name);
    waitUntil([&] { return driver.window().findChild<QMessageBox*>() != nullptr; });
    waitUntil([&] { return !driver.find<QAction>("details").isEnabled(); });
}

TEST_CASE("a session that was broken off is offered again with its subject, and then in the study") {
    Driver driver;
    driver.window().openSource({}, 30.0);
    const QString path = startTreadmill(driver);
    waitUntil([&] { return driver.find<TrialTable>().rowCount() > 0; });
    driver.trigger("pause");
    const QString stage = QString::fromStdString(driver.text("stage"));
    const int rows = driver.find<TrialTable>().rowCount();
    driver.restart();

    driver.window().openSource({}, 30.0);
    driver.trigger("record");
    CHECK(driver.find<QLineEdit>("code").text() == "S9");
    CHECK(driver.find<QLineEdit>("height").text() == "171");
    CHECK(driver.find<QComboBox>("protocol").currentText() == "treadmill");
    driver.find<QPushButton>("newSubject").click();
    CHECK(driver.find<SessionDialog>().subject() == Subject());
    driver.find<QPushButton>("continue").click();
    waitUntil([&] { return driver.window().findChild<SessionDialog*>() == nullptr; });
    CHECK(driver.text("order") == "Paused");
    CHECK(driver.text("stage") == stage.toStdString());
    const auto& table = driver.find<TrialTable>();
    CHECK(table.rowCount() == rows);
    waitUntil([&] { return table.item(0, TrialTable::Tracker)->text().section(' ', 0, 0).toInt() > 60; });
    driver.trigger("pause");
    waitUntil([&] { return table.rowCount() > rows; });
    driver.trigger("record");
    driver.find<QPushButton>("confirm").click();
    waitUntil([&] { return driver.text("order") == "Saved"; });
    const Recording found = openRecording(path.toStdString());
    CHECK(found.subject.code == "S9");
    CHECK(found.gaps().size() == 1);
    CHECK(found.trials.at(static_cast<std::size_t>(rows)).span.start > found.gaps().at(0).end);

    driver.trigger("continueSession");
    driver.saveAs(QDir(QString::fromStdString(driver.scratch() / "")).relativeFilePath(path).toStdString());
    waitUntil([&] { return driver.text("order") == "Paused"; });
    driver.trigger("record");
    driver.find<QPushButton>("confirm").click();
    waitUntil([&] { return driver.text("order") == "Saved" && driver.window().findChild<QDialog*>() == nullptr; });

    driver.trigger("record");
    CHECK(driver.find<SessionDialog>().findChild<QPushButton*>("continue") == nullptr);
    driver.find<SessionDialog>().reject();
    driver.window().openSource({});
    driver.trigger("study");
    driver.find<QPushButton>("addFolder").click();
    waitUntil([&] { return driver.find<QListWidget>().count() == 1; });
    driver.find<QPushButton>("addFolder").click();
    waitUntil([&] { return driver.find<QPushButton>("saveReport").isEnabled(); });
    CHECK(driver.find<QListWidget>().count() == 1);
    CHECK(driver.find<QTableView>("studyTable").model()->index(0, 0).data().toString().endsWith(".ecgait"));
}

TEST_CASE("settling samples are shown live, but neither set the scale nor are counted") {
    const Driver driver;
    Recording walk = simulate(4.5, 12s).recording;
    std::fill_n(walk.ecg[0].values.begin() + 1000, 20, 25.0F);
    walk.settling = {{0s, 6s}};
    playAsBelt(driver, walk, 50.0);
    waitUntil([&] { return driver.text("status").find("ended at") != std::string::npos; });
    auto& plot = driver.find<TracePlot>("ecg");
    waitUntil([&] { return sampleCount(plot.trace().segments()) == 2400; });
    plot.redraw();
    CHECK(plot.axisInterval(QwtAxis::YLeft).maxValue() < 5.0);
    const StepCount& reference = driver.find<Dashboard>().shownScene().results->reference.history;
    CHECK(reference.counted.at(0).start.count() == near(6.0, 0.05));
}

} // namespace ecgait::test
