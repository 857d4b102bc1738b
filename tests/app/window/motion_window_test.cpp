#include "app/window/motion_tools.h"
#include "core/files/export.h"
#include "core/files/session/session_file.h"
#include "core/study/model_file.h"
#include "tests/app/window/driver.h"
#include "tests/support/postures.h"
#include "widgets/controls/text_table.h"
#include "widgets/dialogs/export_dialog.h"
#include "widgets/views/activity_view.h"
#include "widgets/views/dashboard.h"
#include "widgets/views/heart_view.h"

#include <QAbstractItemModelTester>
#include <QAction>
#include <QCheckBox>
#include <QComboBox>
#include <QFileDialog>
#include <QLineEdit>
#include <QMessageBox>
#include <QPushButton>
#include <QTabWidget>
#include <QTest>

namespace ecgait::test {
namespace {

QString cellOf(const TextTable& table, int row, int column) {
    return table.model()->index(row, column).data().toString();
}

void openAndWait(const Driver& driver, const Recording& recording) {
    driver.window().openFile(driver.writeEdf("session.edf", recording));
    waitUntil([&] { return driver.window().windowTitle().startsWith("session.edf"); });
}

} // namespace

TEST_CASE("the live ECG is shown clean, raw or both, and a filter that cannot work says why") {
    const Driver driver;
    driver.window().openSource({}, 10.0);
    driver.trigger("Clean");
    const auto& plot = driver.find<LayeredPlot>("cleanEcg");
    waitUntil([&] { return plot.layers().size() == 2 && !plot.layers().back().trace->segments().empty(); });
    driver.find<QComboBox>("lowPass").setCurrentText("150 Hz");
    waitUntil([&] { return plot.notice().contains("the ECG has 200 Hz"); });
    driver.find<QComboBox>("ecgShown").setCurrentText("Raw");
    waitUntil([&] { return plot.layers().size() == 1 && plot.heading().startsWith("Raw") && plot.notice().isEmpty(); });

    driver.trigger("Gait");
    const auto& impacts = driver.find<TextTable>("impactTable");
    waitUntil([&] { return impacts.model()->rowCount() > 4; });
    CHECK(cellOf(impacts, 0, 1).endsWith(" g"));
}

TEST_CASE("the heart's view shows intervals, phases and figures, live and for a selection") {
    const Driver driver;
    const bool isLive = GENERATE(true, false);
    isLive ? driver.window().openSource({}, 20.0) : openAndWait(driver, simulate(5.0, 70s).recording);
    waitUntil([&] { return driver.find<Dashboard>().timeView().extent().length() > 50s; });
    driver.trigger("Heart");
    driver.find<Dashboard>().timeView().select(isLive ? std::nullopt : std::optional(TimeSpan{10s, 50s}));
    const auto& figures = driver.find<TextTable>("heartTable");
    const auto& phases = driver.find<LayeredPlot>("stepPhases");
    waitUntil([&] {
        return cellOf(figures, 0, 0) == (isLive ? "Last minute" : "Selection") && !cellOf(figures, 0, 4).isEmpty();
    });
    waitUntil([&] { return !phases.symbols().empty() && phases.symbols()[0].points.size() > 30; });
    CHECK(driver.find<LayeredPlot>("labelledIntervals").symbols().at(0).points.size() > 30);
    CHECK(driver.find<ScatterPlot>("poincare").points().size() > 30);
    CHECK(figures.model()->index(0, 7).data(Qt::ToolTipRole) == "The range is shorter than two minutes.");
}

TEST_CASE("a recording's impacts are marked and listed, and a selection gets its figures and exports") {
    const Driver driver;
    openAndWait(driver, simulate({{3.6, 30s}, {9.0, 40s}}).recording);
    const auto& figures = driver.find<TextTable>("gaitTable");
    const QAbstractItemModelTester tester(figures.model(), QAbstractItemModelTester::FailureReportingMode::Fatal);
    driver.trigger("Gait");
    TimeView& view = driver.find<Dashboard>().timeView();
    view.show({50s, 56s});
    view.select(TimeSpan{40s, 60s});
    const auto& plot = driver.find<LayeredPlot>("impacts");
    waitUntil(
        [&] { return cellOf(figures, 0, 0) == "Selection" && !plot.symbols().empty() && plot.heading() == "Impacts"; });
    CHECK(cellOf(figures, 0, 2).toDouble() == near(163.0, 2.0));
    CHECK(cellOf(figures, 0, 5).isEmpty());
    CHECK(plot.symbols()[0].points.size() == near(16.0, 1.0));
    CHECK(driver.find<TextTable>("impactTable").model()->rowCount() == std::ssize(plot.symbols()[0].points));

    const auto exportActivities = [&](const std::string& name) {
        driver.trigger("export");
        driver.find<QComboBox>("format").setCurrentText("Activities");
        driver.find<ExportDialog>().accept();
        driver.find<QFileDialog>().setOption(QFileDialog::DontConfirmOverwrite);
        driver.saveAs(name);
        waitUntil([&] { return driver.window().findChild<QFileDialog*>() == nullptr; });
    };
    exportActivities("out.csv");
    waitUntil([&] { return exists(driver.scratch() / "out.csv"); });
    CHECK(contentsOf(driver.scratch() / "out.csv") == "start_s,end_s,label\n40.000,60.000,running\n");
    exportActivities("session.edf");
    CHECK_THAT(driver.find<QMessageBox>().text().toStdString(), Contains("is an input, such as the recording itself"));
}

TEST_CASE("the overview has totals, a click jumps there, and another model can be used") {
    const Driver driver;
    openAndWait(driver, actOut({Activity::Walking, Activity::Lying, Activity::Lying, Activity::Running}));
    driver.trigger("Activity");
    waitUntil([&] { return driver.text("lyingTotal") == "Lying 2.0 min"; });
    auto& chart = driver.find<OverviewChart>();
    const auto placeOf = [&chart](Seconds time) { return QPoint(qRound(chart.pixelOf(time)), 60); };
    QTest::mouseClick(chart.viewport(), Qt::LeftButton, {}, placeOf(150s));
    CHECK(driver.find<Dashboard>().timeView().timeAt(0.5).count() == near(150.0, 0.5));

    QTest::mousePress(chart.viewport(), Qt::LeftButton, Qt::ShiftModifier, placeOf(90s));
    QTest::mouseRelease(chart.viewport(), Qt::LeftButton, Qt::ShiftModifier, placeOf(30s));
    driver.find<QTabWidget>("activityTabs").setCurrentIndex(1);
    const auto& plots = driver.find<TransformPlots>();
    waitUntil([&] { return plots.transforms() != nullptr; });
    CHECK(plots.transforms()->span.start.count() == near(30.0, 0.5));
    CHECK_FALSE(plots.transforms()->matrix.empty());

    const std::string lazy = "ecgait activity model 1\nfeatures published\nplain lying\nend\n";
    driver.find<MotionTools>().useModel(QString::fromStdString(driver.scratch().write("<b>.model", lazy)));
    waitUntil([&] { return driver.text("lyingTotal") == "Lying 4.0 min"; });
    CHECK_THAT(driver.text("activityNote"), Contains("<b>.model"));
}

TEST_CASE("the chosen model is remembered, and one that has gone is named") {
    Driver driver;
    const Recording walk = actOut({Activity::Walking});
    const std::filesystem::path model =
        driver.scratch().write("lazy.model", "ecgait activity model 1\nfeatures published\nplain lying\nend\n");
    const auto showsAfterOpening = [&](const QString& label, const std::string& total) {
        openAndWait(driver, walk);
        driver.trigger("Activity");
        waitUntil([&] { return driver.text(label) == total; });
    };
    driver.find<MotionTools>().useModel(QString::fromStdString(model));
    showsAfterOpening("lyingTotal", "Lying 1.0 min");
    driver.restart();
    showsAfterOpening("lyingTotal", "Lying 1.0 min");
    std::filesystem::remove(model);
    driver.restart();
    CHECK_THAT(driver.find<QMessageBox>().text().toStdString(), Contains("lazy.model"));
    showsAfterOpening("walkingTotal", "Walking 1.0 min");
}

TEST_CASE("the Legs view is offered only with leg sensors, and shows their contacts, angles and phases") {
    const Driver driver;
    CHECK_FALSE(driver.find<QAction>("Legs").isVisible());
    openAndWait(driver, simulate(4.5, 15s).recording);
    CHECK_FALSE(driver.find<QAction>("Legs").isVisible());

    exportRecording(simulateLegs({{4.5, 30s}}).recording, driver.scratch() / "legs.edf");
    driver.window().openFile(QString::fromStdString(driver.scratch() / "legs.edf"));
    waitUntil([&] { return driver.find<QAction>("Legs").isVisible(); });
    driver.trigger("Legs");
    TimeView& view = driver.find<Dashboard>().timeView();
    view.show({10s, 16s});
    view.select(TimeSpan{10s, 20s});
    const auto& table = driver.find<TextTable>("phasesTable");
    const auto& foot = driver.find<LayeredPlot>("leftFoot");
    waitUntil([&] {
        return driver.text("phasesCaption").starts_with("Gait phases of the selection") && !foot.layers().empty();
    });
    CHECK(cellOf(table, 5, 1).toDouble() == near(61.0, 1.5));
    CHECK(foot.symbols().at(1).points.size() == near(6.5, 1.0));
    CHECK(driver.find<LayeredPlot>("rightPressure").layers().size() == 2);
    CHECK(driver.find<LayeredPlot>("hips").layers().size() == 2);

    auto& feetAsReference = driver.find<QCheckBox>("feetAsReference");
    CHECK(feetAsReference.isVisible());
    feetAsReference.click();
    const Dashboard& dashboard = driver.find<Dashboard>();
    waitUntil([&] {
        return dashboard.shownScene().reference == StepReference::Feet &&
               dashboard.shownScene().results->reference.steps > 0 &&
               driver.text("phasesCaption").starts_with("Gait phases of the selection") && !foot.layers().empty();
    });
    const std::vector<Seconds>& steps = dashboard.shownScene().results->reference.history.times;
    CHECK(std::ranges::count(steps, foot.symbols().at(1).points.at(1).time) == 1);
    CHECK(feetAsReference.isChecked());
}

TEST_CASE("the Legs view follows a live source") {
    const Driver driver;
    driver.window().openSource({SourceAddress::Kind::Demo, "legs"}, 10.0);
    waitUntil([&] { return driver.find<QAction>("Legs").isVisible(); });
    driver.trigger("Legs");
    const auto& table = driver.find<TextTable>("phasesTable");
    waitUntil([&] { return !cellOf(table, 0, 2).isEmpty() && driver.find<LayeredPlot>("hips").layers().size() == 2; });
    CHECK(cellOf(table, 0, 1).toDouble() == near(1.2, 0.3));
    CHECK_FALSE(driver.find<QCheckBox>("feetAsReference").isVisible());
}

TEST_CASE("sessions train a model in the window, which shows the confusion matrix and saves it") {
    const Driver driver;
    QStringList files;
    for (const std::string code : {"A", "B", "B"}) {
        Recording recording = actOut({allActivities.begin(), allActivities.end()}, static_cast<double>(files.size()));
        recording.subject.code = code;
        const std::filesystem::path path = driver.scratch() / (std::to_string(files.size()) + ".ecgait");
        SessionWriter(path).write({.blocks = recording.acceleration, .metadata = recording});
        files << QString::fromStdString(path);
    }
    driver.find<MotionTools>().train(files);
    auto& save = driver.find<QPushButton>("saveModel");
    waitUntil([&] { return save.isEnabled(); });
    CHECK_THAT(driver.text("trainingMessage"), Contains("2 people"));
    CHECK(cellOf(driver.find<TextTable>("confusion"), 3, 4) == "12");
    driver.find<QComboBox>("features").setCurrentIndex(1);
    waitUntil([&] { return save.isEnabled(); });

    save.click();
    auto& dialog = driver.find<QFileDialog>();
    dialog.findChild<QLineEdit*>("fileNameEdit")->setText(QString::fromStdString(driver.scratch() / "ours"));
    static_cast<QDialog&>(dialog).accept();
    waitUntil([&] { return driver.window().findChild<QPushButton*>("saveModel") == nullptr; });
    CHECK(openActivityModel(driver.scratch() / "ours.model").features.name() == "published");
}

TEST_CASE("training in the window names a file without labels") {
    const Driver driver;
    driver.find<MotionTools>().train({driver.writeEdf("plain.edf", actOut({Activity::Walking}))});
    waitUntil([&] { return driver.text("trainingMessage").find("plain.edf: no trial") != std::string::npos; });
    CHECK_FALSE(driver.find<QPushButton>("saveModel").isEnabled());
}

} // namespace ecgait::test
