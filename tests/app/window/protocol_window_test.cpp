#include "core/files/open_recording.h"
#include "tests/app/window/driver.h"
#include "widgets/dialogs/protocol_editor.h"
#include "widgets/dialogs/session_dialog.h"
#include "widgets/plots/spectrum_plot.h"
#include "widgets/plots/trace_plot.h"
#include "widgets/views/dashboard.h"
#include "widgets/views/signals_view.h"
#include "widgets/views/spectra_panel.h"

#include <QInputDialog>
#include <QPushButton>
#include <QSplitter>
#include <QTest>

#include <qwt_scale_draw.h>
#include <qwt_text.h>

namespace ecgait::test {
namespace {

void writeOpenEndedProtocol(const Driver& driver) {
    driver.find<QPushButton>("editProtocol").click();
    auto& editor = driver.find<ProtocolEditor>();
    auto& stages = driver.find<QTableWidget>("stages");
    const auto type = [&stages](int row, std::string_view column, const char* text) {
        stages.setItem(row, static_cast<int>(std::ranges::find(protocolColumns, column) - protocolColumns.begin()),
                       new QTableWidgetItem(text));
    };
    auto& save = *editor.findChild<QPushButton*>("ok");
    driver.find<QPushButton>("addStage").click();
    type(1, "name", "Brisk, at will");
    type(1, "seconds", "");
    CHECK_FALSE(save.isEnabled());
    type(1, "until", "operator");
    type(1, "ask", "RPE");
    type(1, "speed_kmh", "4,5");
    driver.find<QPushButton>("up").click();
    type(1, "name", "Recovery");
    type(1, "speed_kmh", "0");
    type(1, "seconds", "3600");
    save.click();
    driver.saveAs("own.csv");
    waitUntil([&] { return driver.window().findChild<ProtocolEditor*>() == nullptr; });
}

} // namespace

TEST_CASE("a protocol is made in the editor, and its open-ended stage is ended and given an RPE") {
    const Driver driver;
    driver.window().openSource({}, 20.0);
    driver.trigger("record");
    driver.find<QLineEdit>("folder").setText(QString::fromStdString(driver.scratch() / "sessions"));
    writeOpenEndedProtocol(driver);
    const std::string path = driver.find<SessionDialog>().path().toStdString();
    driver.find<QPushButton>("ok").click();
    waitUntil([&] {
        return driver.find<Tile>("tracker").content().detail == "steps in Brisk, at will" &&
               driver.figure("tracker") > 40;
    });
    CHECK_THAT(driver.text("stage"), Contains("until you end it"));
    CHECK(driver.find<SignalsView>().height() >= 0.6 * driver.window().height());

    driver.trigger("endStage");
    waitUntil(
        [&] { return driver.find<QAction>("values").text().contains("RPE") && driver.text("order") == "Recovery"; });
    driver.trigger("values");
    QTest::keyClicks(&driver.find<QLineEdit>("RPE"), "13,5");
    driver.find<QDialog>("values").accept();
    driver.trigger("namedMarker");
    driver.find<QInputDialog>().setTextValue("Towel");
    driver.find<QInputDialog>().accept();
    const Scene& scene = driver.find<Dashboard>().shownScene();
    waitUntil([&] { return scene.trial && scene.trial->name == "Recovery"; });
    CHECK(driver.figure("reference") < 10);
    static_cast<void>(driver.window().saveSession());

    const Recording session = openRecording(path);
    CHECK_FALSE(session.trials.at(0).isDiscarded);
    CHECK(session.trials.at(0).speedKmh == 4.5);
    CHECK(session.trials.at(0).columns == OwnColumns{{"RPE", "13.5"}});
    CHECK(session.markers.at(0).text == "Towel");
    CHECK(session.protocolTable == contentsOf(driver.scratch() / "own.csv"));
}

TEST_CASE("hidden parts and dragged sizes are remembered, until the usual layout is asked for") {
    Driver driver;
    const Recording walk = simulate(4.5, 20s).recording;
    driver.review(walk);
    const auto heightOfEcg = [&] { return driver.find<TracePlot>("ecg").height(); };
    const auto drag = [](QWidget& widget, QPoint from, QPoint by) {
        QTest::mousePress(&widget, Qt::LeftButton, {}, from);
        QTest::mouseMove(&widget, from + by);
        QTest::mouseRelease(&widget, Qt::LeftButton, {}, from + by);
    };
    const int usual = heightOfEcg();
    const int usualWidth = driver.find<SpectraPanel>().width();
    drag(driver.find<SignalsView>(), {200, usual + 2}, {0, 30});
    CHECK(heightOfEcg() == near(usual + 30.0, 2.0));
    drag(*driver.find<QSplitter>("columns").handle(1), {2, 100}, {-100, 0});
    driver.trigger("show imfs");
    driver.trigger("show imf7");
    const int tall = heightOfEcg();

    driver.restart();
    driver.review(walk);
    CHECK_FALSE(driver.find<Tile>("imfs").isVisible());
    CHECK_FALSE(driver.find<TracePlot>("imf7").isVisible());
    CHECK(heightOfEcg() == near(static_cast<double>(tall), 2.0));
    CHECK(driver.find<SpectraPanel>().width() == near(usualWidth + 100.0, 8.0));
    driver.trigger("usualLayout");
    CHECK(driver.find<Tile>("imfs").isVisible());
    CHECK(heightOfEcg() == near(static_cast<double>(usual), 2.0));
}

TEST_CASE("the spectra mark the heart's rate, and the axis can show the time of day") {
    const Driver driver;
    Recording rest = simulate(0.0, 30s).recording;
    rest.start = StartTime{1767262500.0, std::nullopt};
    driver.review(rest);
    CHECK(driver.find<SpectrumPlot>("spectrum6").heartFrequency().count() == near(1.1, 0.06));
    driver.trigger("timeOfDay");
    auto& plot = driver.find<TracePlot>("imf7");
    plot.redraw();
    const double tick = plot.axisScaleDiv(QwtAxis::XBottom).ticks(QwtScaleDiv::MajorTick).at(0);
    CHECK(plot.axisScaleDraw(QwtAxis::XBottom)->label(tick).text().toStdString() == "10:15:05");
}

} // namespace ecgait::test
