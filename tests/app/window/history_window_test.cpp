#include "tests/app/window/driver.h"
#include "widgets/plots/history/agreement_plots.h"
#include "widgets/plots/history/imf_history_plots.h"
#include "widgets/plots/history/overview_strip.h"
#include "widgets/plots/spectrum_plot.h"
#include "widgets/plots/trace_plot.h"
#include "widgets/views/dashboard.h"

#include <qwt_interval.h>

#include <QAction>
#include <QTest>

namespace ecgait::test {
namespace {

QPoint pixelOn(const Plot& plot, double x, double y) {
    return QPointF(plot.transform(QwtAxis::XBottom, x), plot.transform(QwtAxis::YLeft, y)).toPoint();
}

void moveHeld(QWidget* widget, QPoint to) {
    QMouseEvent move(QEvent::MouseMove, to, to, Qt::NoButton, Qt::LeftButton, {});
    QCoreApplication::sendEvent(widget, &move);
}

void dragOn(Plot& plot, QPoint from, QPoint to) {
    QTest::mousePress(plot.canvas(), Qt::LeftButton, {}, from);
    moveHeld(plot.canvas(), to);
    QTest::mouseRelease(plot.canvas(), Qt::LeftButton, {}, to);
}

RatioPlot& openHistoryOf(const Driver& driver, const Recording& recording) {
    driver.review(recording);
    driver.trigger("History");
    const auto& ratio = driver.find<RatioPlot>();
    waitUntil([&] { return ratio.history().stretchAt(recording.duration() - 1s) != nullptr; });
    return driver.find<RatioPlot>();
}

} // namespace

TEST_CASE("the history shows the stride change, and a click takes the spectra there to be pinned") {
    const Driver driver;
    const RatioPlot& ratio = openHistoryOf(driver, simulate({{4.5, 120s}, {9.0, 60s}}).recording);
    auto& spectrogram = driver.find<ImfSpectrogramPlot>("spectrogram6");
    CHECK(spectrogram.axisInterval(QwtAxis::XBottom).width() == near(180.0, 0.1));
    CHECK(strideAround(*ratio.history().counts, 60s).value().count() == near(0.9, 0.03));
    CHECK(ratio.history().columnAt(160s)->peak6.count() == near(1.35, 0.06));
    const QImage image = spectrogram.canvas()->grab().toImage();
    const auto darknessAt = [&](double time, double hz) {
        return 255 - qGray(image.pixel(pixelOn(spectrogram, time, hz)));
    };
    CHECK(darknessAt(165.0, 1.43) > darknessAt(165.0, 3.2) + 20);

    const auto& spectrum = driver.find<SpectrumPlot>("spectrum6");
    const ImfWindow* walking = spectrum.shownWindow();
    driver.trigger("pin");
    QTest::mouseClick(spectrogram.canvas(), Qt::LeftButton, {}, pixelOn(spectrogram, 150.0, 2.0));
    CHECK(driver.find<Dashboard>().timeView().timeAt(0.5).count() == near(150.0, 0.5));
    waitUntil([&] { return spectrum.shownWindow() != nullptr && spectrum.shownWindow()->span.contains(150s); });
    REQUIRE(spectrum.pins().size() == 1);
    CHECK(spectrum.pins()[0].window.get() == walking);
    CHECK(spectrum.pins()[0].name == "0:00 to 1:00");

    driver.review(simulate(2.7, 20s).recording);
    CHECK(driver.find<SpectrumPlot>("spectrum7").pins().size() == 1);
    driver.trigger("unpin");
    CHECK(spectrum.pins().empty());
}

TEST_CASE("the counts follow a threshold while it is dragged") {
    const Driver driver;
    RatioPlot& ratio = openHistoryOf(driver, simulate(2.7, 120s).recording);
    const auto& dashboard = driver.find<Dashboard>();
    const auto stepsOf = [&](Method method) {
        return static_cast<int>(dashboard.shownScene().results->ecg[method].steps);
    };
    const auto at = [&](double value) { return pixelOn(ratio, 30.0, std::log10(value)); };
    REQUIRE(stepsOf(Method::Imf6) != stepsOf(Method::Imf7));

    dragOn(ratio, at(2.0), at(0.2));
    QTest::mousePress(ratio.canvas(), Qt::LeftButton, {}, at(5.0));
    moveHeld(ratio.canvas(), at(0.2));
    CHECK(driver.figure("imfs") == stepsOf(Method::Imf6));
    moveHeld(ratio.canvas(), at(50.0));
    QTest::mouseRelease(ratio.canvas(), Qt::LeftButton, {}, at(50.0));
    CHECK(dashboard.shownScene().thresholds.highRatio == near(50.0, 2.0));
    dragOn(ratio, at(0.2), at(45.0));
    CHECK(driver.figure("imfs") == stepsOf(Method::Imf7));
    waitUntil([&] { return driver.text("decision").find("is under 4") != std::string::npos; });

    auto& seven = driver.find<SpectrumPlot>("spectrum7");
    dragOn(seven, pixelOn(seven, 1.0, 0.0) - QPoint(0, 20), pixelOn(seven, 0.2, 0.0) - QPoint(0, 20));
    CHECK(dashboard.shownScene().thresholds.highHz == 0.5);
    auto& six = driver.find<SpectrumPlot>("spectrum6");
    dragOn(six, pixelOn(six, 1.5, 0.0) - QPoint(0, 20), pixelOn(six, 2.0, 0.0) - QPoint(0, 20));
    waitUntil([&] { return six.shownWindow() != nullptr && six.shownWindow()->selection.thresholds.splitHz > 1.95; });
}

TEST_CASE("a dragged threshold is named on the tile, and holds only for what is open") {
    Driver driver;
    const Recording walk = simulate(2.7, 70s).recording;
    RatioPlot& ratio = openHistoryOf(driver, walk);
    dragOn(ratio, pixelOn(ratio, 30.0, std::log10(2.0)), pixelOn(ratio, 30.0, std::log10(0.2)));
    CHECK(driver.find<Tile>("imfs").content().title.contains("changed settings"));
    if (GENERATE(false, true)) {
        driver.restart();
    }
    driver.review(walk);
    CHECK(driver.find<Dashboard>().shownScene().thresholds == SelectionThresholds());
    CHECK_FALSE(driver.find<Tile>("imfs").content().title.contains("changed"));
}

TEST_CASE("the live history reaches back past the plots' minute, and a click shows that moment") {
    const Driver driver;
    const Simulation walk = simulate({{4.5, 60s}, {9.0, 90s}});
    driver.window().openSource({SourceAddress::Kind::Replay, driver.writeEdf("walk.edf", walk.recording).toStdString()},
                               50.0);
    waitUntil([&] { return driver.find<QAction>("History").isEnabled(); });
    driver.trigger("History");
    auto& ratio = driver.find<RatioPlot>();
    waitUntil([&] {
        return driver.text("status").find("ended at") != std::string::npos &&
               &ratio.history() == driver.find<Dashboard>().shownScene().history.get();
    });
    CHECK(ratio.history().counts->reference.history.times.size() ==
          static_cast<std::size_t>(driver.figure("reference")));
    // A hurried source can outrun the first windows, but the counts are all there.
    CHECK(cadenceAround(ratio.history().counts->ecg[Method::Imf6].history, 20s).has_value());
    CHECK(ratio.history().columnAt(140s)->peak6.count() == near(1.35, 0.06));

    QTest::mouseClick(ratio.canvas(), Qt::LeftButton, {}, pixelOn(ratio, 40.0, 1.5));
    auto& dashboard = driver.find<Dashboard>();
    waitUntil([&] { return dashboard.timeView().span().contains(40s); });
    CHECK(driver.find<QAction>("freeze").isChecked());
    CHECK(driver.find<SpectrumPlot>("spectrum6").shownWindow()->span.end.count() == near(45.0, 0.5));
    CHECK(dashboard.shownScene().ecg->valueAt(40s).value() == near(walk.recording.ecg[0].values[8000], 0.01));
    driver.trigger("freeze");
    CHECK(dashboard.timeView().span().start > 89s);
}

TEST_CASE("the tile and the plots show missed and extra steps that the totals hide") {
    const Driver driver;
    Recording crossed = simulate({{3.6, 60s}, {4.5, 60s}}).recording;
    crossed.acceleration = simulate({{4.5, 60s}, {3.6, 60s}}).recording.acceleration;
    driver.review(crossed);
    const Comparison& compared = driver.find<Dashboard>().shownScene().results->ecg[Method::Tracker].withReference;
    CHECK(compared.accuracyPercent() > 98.0);
    CHECK(static_cast<double>(compared.missed) == near(11.0, 3.0));
    CHECK(static_cast<double>(compared.extra) == near(11.0, 3.0));
    const Tile::Content tile = driver.find<Tile>("tracker").content();
    CHECK(tile.aside.startsWith("accuracy "));
    CHECK(tile.underAside == QString("%1 missed, %2 extra").arg(compared.missed).arg(compared.extra));

    driver.trigger("Agreement");
    const auto& bars = driver.find<SurplusPlot>("surplus tracker");
    waitUntil([&] { return bars.windows().size() == 12; });
    CHECK(bars.windows()[3].steps < 0);
    CHECK(bars.windows()[9].steps > 0);
    auto& cadences = driver.find<CadencePlot>();
    cadences.setCursorPlace(0.25);
    CHECK_THAT(cadences.readOut().toStdString(),
               Contains("Reference: 10") && Contains("Tracker: 9") && Contains("IMF 7: "));
}

TEST_CASE("the overview lies under every view of a file, shows its gaps, and moves the view") {
    const Driver driver;
    Recording walk = simulate(4.5, 120s).recording;
    std::fill_n(walk.ecg[0].values.begin() + 4000, 2000, walk.ecg[0].values[4000]);
    walk.acceleration = withGap(walk.acceleration, {90s, 95s});
    std::string table = "time_s,ecg_mv\n";
    for (const SampleBlock& segment : withGap(walk.ecg, {90s, 95s})) {
        for (std::size_t i = 0; i < segment.size(); ++i) {
            table += std::to_string(segment.timeOf(static_cast<double>(i)).count()) + ',' +
                     std::to_string(segment.values[i]) + '\n';
        }
    }
    driver.window().openFile(QString::fromStdString(driver.scratch().write("walk.csv", table)));
    auto& strip = driver.find<OverviewStrip>();
    const auto sliceAt = [&](Seconds time) { return strip.slices().at(static_cast<std::size_t>(strip.pixelOf(time))); };
    waitUntil([&] { return strip.isVisible() && sliceAt(60s).cadence > 100.0; });
    CHECK(sliceAt(92s).hasGap);
    CHECK(sliceAt(26s).hasDoubt);
    CHECK_FALSE(sliceAt(60s).hasGap);
    CHECK_FALSE(sliceAt(60s).hasDoubt);
    CHECK_FALSE(driver.find<TracePlot>("acceleration").isVisible());
    auto& dashboard = driver.find<Dashboard>();
    for (const QString& view : dashboard.viewNames()) {
        driver.find<QAction>(view).trigger();
        CHECK(strip.isVisible());
    }
    QTest::mouseClick(&strip, Qt::LeftButton, {}, {qRound(strip.pixelOf(70s)), 5});
    CHECK(dashboard.timeView().timeAt(0.5).count() == near(70.0, 0.2));
    driver.window().openSource({});
    CHECK_FALSE(strip.isVisible());
}

TEST_CASE("a spike at the start does not flatten a plot, and one later on is still seen whole") {
    const Driver driver;
    const std::size_t place = GENERATE(100U, 4000U);
    Recording walk = simulate(4.5, 40s).recording;
    walk.ecg[0].values[place] = 25.0F;
    driver.review(walk);
    auto& plot = driver.find<TracePlot>("ecg");
    waitUntil([&] { return !plot.trace().segments().empty(); });
    plot.redraw();
    CHECK((plot.axisInterval(QwtAxis::YLeft).maxValue() > 25.0) == (place > 100));
    CHECK(plot.axisInterval(QwtAxis::YLeft).maxValue() > 1.0);
}

} // namespace ecgait::test
