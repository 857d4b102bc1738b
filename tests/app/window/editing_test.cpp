#include "app/window/study/study_window.h"
#include "core/files/annotations/annotation_store.h"
#include "core/files/open_recording.h"
#include "core/session/live_session.h"
#include "core/sources/replay.h"
#include "tests/app/window/driver.h"
#include "widgets/plots/ecg_plot.h"
#include "widgets/views/dashboard.h"
#include "widgets/views/trial_table.h"

#include <QFileDialog>
#include <QInputDialog>
#include <QLineEdit>
#include <QPushButton>
#include <QTest>

namespace ecgait::test {
namespace {

Annotations storedWith(const std::filesystem::path& path) {
    waitForEdits();
    return AnnotationStore(std::make_shared<Recording>(openRecording(path)), path, {}).annotations();
}

/// A walk under review, worked as a user would.
struct Review : Driver {
    Review() { review(simulate(4.5, 90s).recording); }

    [[nodiscard]] TimeView& time() const { return find<Dashboard>().timeView(); }
    [[nodiscard]] Annotations stored() const {
        return storedWith(scratch() / window().windowTitle().section(' ', 0, 0).toStdString());
    }

    void answer(const QString& text) const {
        auto* dialog = &find<QInputDialog>();
        dialog->setTextValue(text);
        dialog->accept();
        waitUntil([this] { return window().findChild<QInputDialog*>() == nullptr; });
    }

    /// Without a distance, it is a click.
    void drag(Seconds from, Seconds to) const {
        auto& plot = find<EcgPlot>("ecg");
        plot.redraw();
        const auto pixelOf = [&](Seconds at) {
            return QPoint(qRound(plot.transform(QwtAxis::XBottom, at.count())), 30);
        };
        QTest::mousePress(plot.canvas(), Qt::LeftButton, {}, pixelOf(from));
        if (to != from) {
            QTest::mouseMove(plot.canvas(), pixelOf(to));
        }
        QTest::mouseRelease(plot.canvas(), Qt::LeftButton, {}, pixelOf(to));
    }
};

} // namespace

TEST_CASE("a selection is kept as a trial, which is dragged, split and discarded") {
    const Review review;
    review.time().show({0s, 60s});
    review.time().select(TimeSpan{10s, 40s});
    review.trigger("keepTrial");
    review.drag(40s, 50s);
    CHECK(review.stored().trials.at(0).span.end.count() == near(50.0, 0.2));
    CHECK(review.time().selection() == review.stored().trials.at(0).span);

    review.time().setCursorPlace(0.5);
    review.trigger("splitTrial");
    review.trigger("discardTrial");
    review.answer("held the rail");
    review.trigger("setMarker");
    review.answer("cough");
    review.drag(10s, 5s);
    const Annotations work = review.stored();
    REQUIRE(work.trials.size() == 2);
    CHECK((work.trials[0].span.end == 30s && work.trials[0].span.start < 5.2s && !work.trials[0].isDiscarded));
    CHECK((work.trials[1].isDiscarded && work.trials[1].discardReason == "held the rail"));
    CHECK(work.markers == std::vector{Marker{30s, {}, "cough"}});
    const auto& table = review.find<TrialTable>();
    waitUntil([&] { return table.item(0, TrialTable::Tracker)->text().startsWith("45"); });
    CHECK_THAT(table.item(1, TrialTable::Flags)->text().toStdString(), Contains("held the rail"));
}

TEST_CASE("corrections show beside the automatic count, and undoing them is logged too") {
    const Review review;
    const Tile::Content before = review.find<Tile>("tracker").content();
    review.find<QLineEdit>("editReason").setText("strap slipped");
    review.time().select(TimeSpan{30s, 60s});
    review.trigger("leaveOut");
    review.time().select(std::nullopt);
    const auto tile = [&] { return review.find<Tile>("tracker").content(); };
    waitUntil([&] { return !tile().pending.isEmpty(); });
    CHECK(tile().pending.mid(2).toInt() == near(before.figure.toInt() - 54, 1.0));
    CHECK((tile().figure == before.figure && tile().aside == before.aside));

    review.trigger("undoEdit");
    waitUntil([&] { return tile() == before; });
    review.trigger("redoEdit");
    const Annotations work = review.stored();
    CHECK(work.rulings == std::vector{Ruling{{30s, 60s}, Ruling::Kind::LeftOut, "strap slipped"}});
    REQUIRE(work.log.size() == 3);
    CHECK((work.log[0].reason == "strap slipped" && work.log[1].reason == "undone" &&
           work.log[1].before == work.log[0].after));
}

TEST_CASE("the mouse deletes, adds and moves beats and reference steps") {
    const Review review;
    const bool isBeat = GENERATE(true, false);
    review.time().show({20s, 25s});
    review.trigger(isBeat ? "editBeats" : "editSteps");
    const std::vector<TimeView::Grip> events = review.time().grips();
    const auto edits = [&] {
        return isBeat ? review.stored().beats : review.stored().stepEditsOf(StepReference::Accelerometer);
    };
    review.drag(events.at(2).time, events.at(2).time);
    CHECK(edits().removed.at(0).count() == near(events[2].time.count(), 1e-3));
    waitUntil([&] { return review.time().grips().size() == events.size() - 1; });
    review.drag(events[2].time + 30ms, events[2].time + 30ms);
    waitUntil([&] { return review.time().grips().size() == events.size(); });
    CHECK((review.time().grips()[2].time - events[2].time).count() == near(isBeat ? 0.0 : 0.03, 0.01));
    review.drag(events.at(4).time, events.at(4).time + 200ms);
    CHECK((edits().added.back() - edits().removed.back()).count() == near(0.2, 0.03));
}

TEST_CASE("a file of step times becomes the reference, and is kept with the recording") {
    const Review review;
    review.scratch().write("plate.txt", "10.0\n10.55\n11.1\n11.65\n");
    review.trigger("reference-file");
    review.saveAs("plate.txt");
    waitUntil([&] { return review.figure("reference") == 4; });
    CHECK(review.find<Tile>("reference").content().title == "File of steps");
    CHECK(review.stored().fileSteps.size() == 4);
    review.trigger("reference-none");
    waitUntil([&] { return review.find<Tile>("tracker").content().aside.isEmpty(); });
}

TEST_CASE("trials are started and stopped while recording freely, and are counted as a protocol's are") {
    startQt();
    const Scratch scratch;
    WorkerPool pool(1);
    const Recording walk = simulate(4.5, 60s).recording;
    {
        LiveSession session({.path = scratch / "free.ecgait", .takesTrials = true}, pool);
        for (Replay replay(walk, {0s, 60s}); const std::optional<SampleBlock> block = replay();) {
            session.onBlock(*block);
            const SessionState state = session.state();
            if (state.runner.freeTrial.has_value() !=
                (TimeSpan{10s, 30s}.contains(state.elapsed) || state.elapsed >= 40s)) {
                session.steer([](ProtocolRunner& runner) { runner.toggleFreeTrial(); });
            }
        }
        session.onEnd();
        waitUntil([&] { return !session.state().isCounting; });
        CHECK(session.state().results.at(0).counts->ecg[Method::Tracker].value() == near(36.0, 2.0));
    }
    const std::vector<Trial> trials = openRecording(scratch / "free.ecgait").trials;
    REQUIRE(trials.size() == 2);
    CHECK((trials[1].name == "trial 2" && !trials[1].isDiscarded));
    CHECK(trials[1].span.length().count() == near(20.0, 0.5));
}

TEST_CASE("the study lists a folder, stores what is typed, writes its tables and opens a trial") {
    const Driver driver;
    for (const auto& [name, kmh] : {std::pair("a.edf", 4.5), std::pair("b.edf", 9.0)}) {
        static_cast<void>(driver.writeEdf(name, simulate(kmh, 30s).recording));
    }
    driver.scratch().write("broken.edf", "0       ");
    driver.trigger("study");
    auto& study = driver.find<StudyWindow>();
    study.addFiles({QString::fromStdString(driver.scratch() / "")});
    auto& table = driver.find<QTableView>("studyTable");
    auto& model = driver.find<StudyTable>();
    const auto cell = [&](int row, int column) { return model.index(row, column).data().toString(); };
    waitUntil([&] { return cell(1, StudyTable::Subject) == "b"; });
    CHECK(cell(2, StudyTable::Subject).contains("not counted"));

    model.addOwnColumn("group");
    table.selectColumn(StudyTable::FirstOwn);
    CHECK(model.setData(model.index(0, StudyTable::FirstOwn), "control", Qt::EditRole));
    table.clearSelection();
    CHECK_FALSE(model.setData(model.index(1, StudyTable::From), "45", Qt::EditRole));
    CHECK(model.setData(model.index(1, StudyTable::From), "5", Qt::EditRole));
    waitUntil([&] { return cell(1, StudyTable::From) == "5.0" && !study.findChild<QProgressBar*>()->isVisible(); });
    CHECK(storedWith(driver.scratch() / "b.edf").trials.at(0).columns.at("group") == "control");

    study.writeTables(QString::fromStdString(driver.scratch() / "tables"));
    waitUntil([&] { return driver.text("studyMessage").starts_with("Wrote"); });
    CHECK_THAT(contentsOf(driver.scratch() / "tables/trials.csv"),
               Contains("\n\"b\",\"b.edf\",\"whole\",control,5.000,"));

    const QPoint place = table.visualRect(model.index(1, 0)).center();
    QTest::mouseClick(table.viewport(), Qt::LeftButton, {}, place);
    QTest::mouseDClick(table.viewport(), Qt::LeftButton, {}, place);
    const TimeView& time = driver.find<Dashboard>().timeView();
    waitUntil([&] { return driver.window().windowTitle().startsWith("b.edf") && time.selection(); });
    CHECK(time.selection()->start == 5s);
    driver.trigger("removeTrial");
    waitUntil([&] { return cell(1, StudyTable::From) == "0.0"; });
}

} // namespace ecgait::test
