#include "app/window/exporter.h"
#include "core/files/open_recording.h"
#include "core/sources/paced_source.h"
#include "tests/app/window/driver.h"
#include "widgets/dialogs/details_dialog.h"
#include "widgets/dialogs/export_dialog.h"
#include "widgets/dialogs/session_dialog.h"
#include "widgets/plots/trace_plot.h"
#include "widgets/report/picture.h"
#include "widgets/views/dashboard.h"
#include "widgets/views/trial_table.h"

#include <QAction>
#include <QComboBox>
#include <QFileDialog>
#include <QInputDialog>
#include <QMessageBox>
#include <QPushButton>
#include <QTest>

#include <future>

namespace ecgait::test {
namespace {

QString startRecording(const Driver& driver, const QString& protocol) {
    driver.trigger("record");
    driver.find<QLineEdit>("code").setText("S/1");
    driver.find<QLineEdit>("chest").setText("90,0");
    CHECK_THAT(driver.text("beltLengths"), Contains("85 %: 76.5 cm"));
    driver.find<QLineEdit>("folder").setText(QString::fromStdString(driver.scratch() / "sessions"));
    driver.find<QComboBox>("protocol").setCurrentText(protocol);
    QString path = driver.find<SessionDialog>().path();
    driver.find<QPushButton>("ok").click();
    waitUntil([&] { return driver.window().findChild<SessionDialog*>() == nullptr; });
    return path;
}

int stepsInCell(const TrialTable& table, int row, int column) {
    return table.item(row, column)->text().section(' ', 0, 0).toInt();
}

} // namespace

TEST_CASE("the treadmill protocol runs through the window and gives nine right rows") {
    const Driver driver;
    const auto belt = std::make_shared<SimulatedBelt>(0.0);
    std::mutex mutex;
    std::vector<Seconds> trueSteps;
    // The belt waits for the recording, so that the signal does not depend on how quick the machine is.
    std::promise<void> recording;
    auto feed = [&, belt, started = recording.get_future().share(), held = std::optional<SampleBlock>()]() mutable {
        started.wait();
        if (held) {
            return std::exchange(held, std::nullopt);
        }
        SimulatedBelt::Tick tick = belt->next();
        const std::scoped_lock lock(mutex);
        trueSteps.insert(trueSteps.end(), tick.steps.begin(), tick.steps.end());
        held = tick.acceleration;
        return std::optional(tick.ecg);
    };
    driver.window().watch(std::make_unique<PacedSource>(SourceInfo{"Simulated belt", true}, feed, 60.0), 60.0, belt);
    const QString path = startRecording(driver, "treadmill");
    recording.set_value();
    const auto& table = driver.find<TrialTable>();
    waitUntil([&] { return driver.text("order") == "Done"; });
    const std::vector<Trial> trials = driver.find<Dashboard>().timeView().trials();
    // A provisional row has a tip that says so.
    waitUntil([&] {
        return table.rowCount() == 9 && stepsInCell(table, 8, TrialTable::Tracker) > 0 &&
               table.item(8, TrialTable::Reference)->toolTip().isEmpty();
    });
    driver.trigger("record");
    waitUntil([&] { return driver.text("order") == "Saved"; });

    std::vector<QString> rows;
    for (int row = 0; row < 9; ++row) {
        const std::scoped_lock lock(mutex);
        const auto truth = static_cast<double>(
            StepCount{trueSteps, {}}.within(trials.at(static_cast<std::size_t>(row)).span).times.size());
        CHECK(truth == near(row < 4 ? 74.5 + 11.25 * row : 127.0 + 4.5 * row, 2.0));
        CHECK(stepsInCell(table, row, TrialTable::Reference) == near(truth, 2.0));
        CHECK(stepsInCell(table, row, TrialTable::Tracker) == near(truth, 2.0));
        CHECK(table.item(row, TrialTable::Flags)->text().isEmpty());
        rows.push_back(table.item(row, TrialTable::Selection)->text());
    }

    driver.trigger("review");
    waitUntil([&] {
        return driver.find<QAction>("details").isEnabled() && !driver.find<QAction>("review").isVisible() &&
               table.rowCount() == 9 && stepsInCell(table, 8, TrialTable::Tracker) > 0;
    });
    for (int row = 0; row < 9; ++row) {
        CHECK(table.item(row, TrialTable::Selection)->text() == rows[static_cast<std::size_t>(row)]);
    }
    driver.find<TrialTable>().selectRow(3);
    waitUntil([&] { return driver.figure("reference") == near(108.0, 2.0); });
    CHECK(driver.figure("reference") == stepsInCell(table, 3, TrialTable::Reference));
    CHECK(driver.figure("tracker") == stepsInCell(table, 3, TrialTable::Tracker));
    CHECK(openRecording(path.toStdString()).subject.code == "S/1");
}

TEST_CASE("the operator marks, counts by eye, is warned, and goes on when the file vanishes") {
    const Driver driver;
    driver.window().openSource({}, 30.0);
    const QString path = startRecording(driver, "tightness");
    waitUntil([&] { return driver.text("order") == "Belt: 76.5 cm"; });
    driver.trigger("pause");
    driver.trigger("marker");
    waitUntil([&] { return driver.find<TrialTable>().rowCount() > 0; });
    driver.trigger("pause");
    driver.trigger("countByEye");
    driver.find<QInputDialog>().setIntValue(77);
    driver.find<QInputDialog>().accept();
    waitUntil([&] { return driver.window().findChild<QInputDialog*>() == nullptr; });
    driver.trigger("heartWarning");
    driver.find<QInputDialog>().setIntValue(50);
    driver.find<QInputDialog>().accept();
    waitUntil([&] { return driver.find<QLabel>("heartAlert").isVisible(); });

    driver.trigger("demo");
    CHECK_THAT(driver.find<QMessageBox>().text().toStdString(), Contains("Stop the recording"));
    driver.find<QMessageBox>().accept();

    QFile::remove(path);
    const auto& alert = driver.find<QLabel>("diskAlert");
    waitUntil([&] { return alert.isVisible(); });
    alert.parent()->findChild<QPushButton*>()->click();
    driver.saveAs("rescued.ecgait");
    waitUntil([&] { return !alert.isVisible(); });
    driver.trigger("record");
    driver.find<QPushButton>("confirm").click();
    waitUntil([&] { return driver.text("order") == "Saved"; });

    const Recording found = openRecording(driver.scratch() / "rescued.ecgait");
    CHECK(found.gaps().empty());
    CHECK(found.markers.size() == 1);
    CHECK(found.trials.at(0).tightnessPercent == 85.0);
    CHECK(std::ranges::count(found.trials, 77.0, &Trial::countedSteps) == 1);
}

TEST_CASE("a session under review is corrected and exported, and its plots saved") {
    const Driver driver;
    const auto path = driver.scratch().write("s.ecgait", contentsOf(ECGAIT_FIXTURES "/session-1.ecgait"));
    driver.window().openFile(QString::fromStdString(path));
    waitUntil([&] { return driver.find<QAction>("details").isEnabled(); });
    driver.trigger("details");
    auto& trials = driver.find<QTableWidget>("trials");
    trials.item(0, 3)->setText("fast");
    driver.find<QPushButton>("ok").click();
    CHECK_THAT(driver.text("problem"), Contains("km/h"));
    trials.item(0, 3)->setText("4,4");
    trials.item(0, 0)->setText("<b>Stroll");
    driver.find<QPushButton>("ok").click();
    waitUntil([&] {
        return driver.find<TrialTable>().item(0, TrialTable::Name)->text() == "<b>Stroll" &&
               driver.window().findChild<DetailsDialog*>() == nullptr;
    });

    driver.trigger("export");
    driver.find<ExportDialog>().accept();
    driver.saveAs("out.edf");
    waitUntil([&] { return exists(driver.scratch() / "out.edf"); });
    CHECK(openRecording(driver.scratch() / "out.edf").trials.at(0).speedKmh == 4.4);

    auto& plot = driver.find<TracePlot>("ecg");
    const Picture picture(plot);
    CHECK(QImage::fromData(picture.encoded("png")).size() == 2 * plot.size());
    CHECK_THAT(picture.encoded("svg").toStdString(), Contains("<polyline") && Contains("Raw ECG"));
    CHECK(picture.encoded("pdf").startsWith("%PDF"));
}

TEST_CASE("an export does not stop one to another file") {
    const Driver driver;
    Exporter exporter(&driver.window(), [] { return std::vector<std::filesystem::path>(); });
    QStringList written;
    QObject::connect(&exporter, &Exporter::exported, [&written](const QString& path) { written << path; });
    QLabel label("A picture");
    exporter.askAndSavePicture(label);
    exporter.askAndSavePicture(label);
    waitUntil([&] { return driver.window().findChildren<QFileDialog*>().size() == 2; });
    // Both in one turn, so that the first cannot have been delivered.
    for (int number = 0; QDialog * dialog : driver.window().findChildren<QFileDialog*>()) {
        const std::filesystem::path path = driver.scratch() / (std::to_string(++number) + ".png");
        dialog->findChild<QLineEdit*>("fileNameEdit")->setText(QString::fromStdString(path));
        dialog->accept();
    }
    waitUntil([&] { return written.size() == 2; });
}

TEST_CASE("a picture needs neither its widget nor the GUI thread, and looks like the screen") {
    Driver driver;
    driver.window().openFile(driver.writeEdf("walk.edf", simulate(4.5, 30s).recording));
    auto& dashboard = driver.find<Dashboard>();
    waitUntil([&] { return dashboard.shownScene().results->window && !dashboard.shownScene().busy; });
    const Picture picture(dashboard);
    QImage direct(2 * dashboard.size(), QImage::Format_RGB32);
    direct.setDevicePixelRatio(2.0);
    dashboard.render(&direct);
    driver.restart();

    const QImage saved = QImage::fromData(std::async(std::launch::async, [&] { return picture.encoded("png"); }).get());
    REQUIRE(saved.size() == direct.size());
    // Coarsely, as a line may lie half a pixel aside.
    const auto coarse = [](const QImage& image) {
        return image.scaled(image.size() / 32, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
    };
    const QImage seen = coarse(saved);
    const QImage wanted = coarse(direct);
    int worst = 0;
    for (int y = 0; y < seen.height(); ++y) {
        for (int x = 0; x < seen.width(); ++x) {
            worst = std::max(worst, std::abs(qGray(seen.pixel(x, y)) - qGray(wanted.pixel(x, y))));
        }
    }
    CHECK(worst < 12);
}

TEST_CASE("a table that cannot tell is asked about with a preview, and the answer is remembered") {
    Driver driver;
    std::string text = "left;right\n";
    const Simulation walk = simulate(4.5, 30s);
    for (const float value : walk.recording.ecg[0].values) {
        text += "0;" + std::to_string(value) + '\n';
    }
    driver.window().openFile(QString::fromStdString(driver.scratch().write("one.txt", text)));
    driver.find<QComboBox>("ecgColumn").setCurrentIndex(2);
    waitUntil([&] {
        return driver.find<QLabel>("problem").text().contains("rate is unknown") &&
               !driver.find<TracePlot>("preview").trace().segments().empty();
    });
    CHECK_FALSE(driver.find<QPushButton>("ok").isEnabled());
    driver.find<QLineEdit>("rate").setText("200");
    waitUntil([&] { return driver.find<QPushButton>("ok").isEnabled(); });
    driver.find<QPushButton>("ok").click();
    waitUntil([&] { return driver.figure("tracker") == near(54.0, 2.0); });

    driver.restart();
    driver.window().openFile(QString::fromStdString(driver.scratch().write("two.txt", text)));
    waitUntil([&] { return driver.figure("tracker") == near(54.0, 2.0); });
    CHECK(driver.find<QWidget>("warnings").isVisible());
}

} // namespace ecgait::test
