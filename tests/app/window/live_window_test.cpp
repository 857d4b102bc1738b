#include "tests/app/window/driver.h"
#include "widgets/dialogs/settings_dialog.h"
#include "widgets/plots/spectrum_plot.h"
#include "widgets/views/dashboard.h"
#include "widgets/views/imfs_view.h"

#include <QDoubleSpinBox>
#include <QPushButton>
#include <QTest>

namespace ecgait::test {
namespace {

int pixelsIn(Ink ink, Plot& plot) {
    const QImage image = plot.canvas()->grab().toImage();
    const QColor wanted = colourOf(ink);
    int count = 0;
    for (int y = 24; y < image.height(); ++y) { // below the heading
        for (int x = 0; x < image.width(); ++x) {
            const QColor seen = image.pixelColor(x, y);
            const int distance = std::abs(seen.red() - wanted.red()) + std::abs(seen.green() - wanted.green()) +
                                 std::abs(seen.blue() - wanted.blue());
            count += distance < 120 ? 1 : 0;
        }
    }
    return count;
}

} // namespace

TEST_CASE("the demo fills every panel, in light and in dark, and says that it is simulated") {
    const Driver driver;
    driver.trigger(GENERATE("Light", "Dark"));
    driver.window().openSource({}, 20.0);
    waitUntil([&] { return driver.figure("imfs") > 60; });

    CHECK(driver.find<QLabel>("simulated").isVisible());
    CHECK(driver.figure("reference") > 55);
    CHECK(driver.figure("cadence") == near(108.0, 3.0));
    CHECK_THAT(driver.text("decision"), Contains("Ratio") && Contains(": IMF "));
    CHECK(driver.find<SpectrumPlot>("spectrum7").strideFrequency().count() == near(0.9, 0.02));
    for (const auto& [name, ink] : {std::pair("ecg", Ink::Ecg),
                                    {"acceleration", Ink::Reference},
                                    {"imf6", Ink::Imf6},
                                    {"imf7", Ink::Imf7},
                                    {"spectrum6", Ink::Imf6},
                                    {"spectrum7", Ink::Imf7}}) {
        CAPTURE(name);
        CHECK(pixelsIn(ink, driver.find<Plot>(name)) > 100);
    }

    REQUIRE(driver.find<ImfsView>().findChildren<TracePlot*>().size() == 10); // or the first paint would make them
    driver.trigger("All IMFs");
    waitUntil([&] { return !driver.find<ImfsView>().findChild<TracePlot*>()->trace().segments().empty(); });
    for (const TracePlot* plot : driver.find<ImfsView>().findChildren<TracePlot*>()) {
        CHECK(sampleCount(plot->trace().segments()) > 2000);
    }

    driver.find<QDoubleSpinBox>("treadmill").setValue(9.0);
    waitUntil([&] { return driver.figure("cadence") > 155; });
}

TEST_CASE("frozen plots can be zoomed and read while counting goes on") {
    const Driver driver;
    driver.window().openSource({}, 20.0);
    waitUntil([&] { return driver.figure("imfs") > 30; });
    QTest::keyClick(&driver.window(), Qt::Key_Space);
    const TimeView& view = driver.find<Dashboard>().timeView();
    const TimeSpan frozen = view.span();
    const ImfWindow* spectra = driver.find<SpectrumPlot>("spectrum6").shownWindow();
    const int steps = driver.figure("imfs");
    waitUntil([&] { return driver.figure("imfs") > steps + 10; });
    CHECK(view.span().start.count() == Approx(frozen.start.count()));
    CHECK(driver.find<SpectrumPlot>("spectrum6").shownWindow() == spectra);

    auto& ecg = driver.find<TracePlot>("ecg");
    const QPoint middle = ecg.canvas()->rect().center();
    QWheelEvent wheel(middle, middle, {}, {0, 360}, {}, {}, Qt::NoScrollPhase, false);
    QCoreApplication::sendEvent(ecg.canvas(), &wheel);
    CHECK(view.span().length() < 0.6 * frozen.length());
    QMouseEvent move(QEvent::MouseMove, middle, middle, {}, {}, {});
    QCoreApplication::sendEvent(ecg.canvas(), &move);
    waitUntil([&] { return !ecg.readOut().isEmpty(); });
    const float value = ecg.trace().valueAt(view.timeAt(view.cursorPlace().value())).value();
    CHECK(ecg.readOut().section(" mV", 0, 0).replace(u'−', '-').toDouble() == near(value, 0.001));

    QTest::keyClick(&driver.window(), Qt::Key_Space);
    CHECK(view.span().end > frozen.end);
}

TEST_CASE("a replay runs to its end and counts the tail") {
    const Driver driver;
    const Simulation walk = simulate(4.5, 40s);
    driver.window().openSource({SourceAddress::Kind::Replay, driver.writeEdf("walk.edf", walk.recording).toStdString()},
                               100.0);
    waitUntil([&] { return driver.text("status").find("ended at 0:40") != std::string::npos; });
    CHECK(driver.figure("reference") == near(static_cast<double>(walk.steps.size()), 1.0));
    CHECK_FALSE(driver.find<QLabel>("simulated").isVisible());
}

TEST_CASE("the dialog of settings rounds no value") {
    const Driver driver;
    AnalysisSettings settings;
    settings.thresholds.highRatio = 950.125;
    CHECK(SettingsDialog(settings).settings() == settings);
}

TEST_CASE("settings take effect, are remembered, and can be reset") {
    Driver driver;
    driver.window().openSource({}, 20.0);
    driver.trigger("settings");
    driver.find<QDoubleSpinBox>("ths1").setValue(900.0);
    CHECK_THAT(driver.text("problem"), Contains("THS1"));
    driver.find<QDoubleSpinBox>("ths2").setValue(950.0);
    CHECK(driver.text("problem").empty());
    driver.find<SettingsDialog>().accept();
    waitUntil([&] { return driver.text("decision").find("under 900") != std::string::npos; });

    driver.restart();
    driver.trigger("settings");
    CHECK(driver.find<SettingsDialog>().settings().thresholds.highRatio == 950.0);
    QTest::mouseClick(&driver.find<QPushButton>("reset"), Qt::LeftButton);
    CHECK(driver.find<SettingsDialog>().settings() == AnalysisSettings());
}

} // namespace ecgait::test
