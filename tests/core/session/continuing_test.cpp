#include "core/counting/recording_counts.h"
#include "core/session/live_session.h"
#include "core/sources/replay.h"
#include "tests/support/analyses.h"
#include "tests/support/reading.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

struct Lab {
    Lab() {
        plan.useProtocol(folder.write("three.csv", "name,seconds,change_s\nA,15,1\nB,15,1\nC,15,1\n").string(), 90.0);
    }

    void play(LiveSession& session, TimeSpan span) const {
        for (Replay replay(walk, span); const std::optional<SampleBlock> block = replay();) {
            session.onBlock(*block);
        }
    }
    [[nodiscard]] SessionPlan continuation() const {
        return {.path = plan.path, .source = plan.source, .continuesFile = true};
    }

    Scratch folder;
    Recording walk = simulate(4.5, 100s).recording;
    WorkerPool pool{1};
    SessionPlan plan{.path = folder / "s.ecgait", .subject = {.code = "S7"}, .settings = {.eemd = {.ensemble = 2}}};
};

} // namespace

TEST_CASE("a session goes on in its file, at the stage where it stopped") {
    Lab lab;
    {
        LiveSession first(lab.plan, lab.pool);
        lab.play(first, {0s, 24s});
        CHECK_THROWS_AS(LiveSession(lab.continuation(), lab.pool), Error);
    }
    auto session = std::make_unique<LiveSession>(lab.continuation(), lab.pool);
    CHECK(session->state().runner.isPaused);
    CHECK(session->state().runner.stage.trial.name == "B");
    lab.play(*session, {50s, 52s});
    session->steer(&ProtocolRunner::resume);
    lab.play(*session, {52s, 90s});
    session->onEnd();
    while (session->state().isCounting) {
        std::this_thread::yield();
    }
    const SessionState state = session->state();
    session.reset();

    const Recording found = openRecording(lab.plan.path);
    CHECK(found.subject.code == "S7");
    REQUIRE(found.ecg.size() == 2);
    CHECK(found.ecg[0].values == partOf(lab.walk.ecg, {0s, 24s}).at(0).values);
    CHECK(found.ecg[1].values == partOf(lab.walk.ecg, {50s, 90s}).at(0).values);
    CHECK(found.markers.at(0).time == found.ecg[1].start);
    CHECK(found.details.at("stages_left") == "none");
    REQUIRE(found.trials.size() == 4);
    REQUIRE(state.results.size() == 4);
    const RecordingAnalysis whole = analysisOf(found, lab.plan.settings);
    for (std::size_t i = 0; i < 4; ++i) {
        CHECK(found.trials[i].name == std::string(1, "ABBC"[i]));
        CHECK(found.trials[i].isDiscarded == (i == 1));
        CHECK(found.trials[i].tightnessPercent == 90.0);
        const TrialCounts again = whole.totalsOf(found.trials[i]);
        CHECK(state.results[i].counts->referenceSteps == again.referenceSteps);
        CHECK(state.results[i].counts->ecg[Method::Imf7] == again.ecg[Method::Imf7]);
    }
}

TEST_CASE("a session that cannot be continued is refused, and stays as it was") {
    Lab lab;
    {
        LiveSession first(lab.plan, lab.pool);
        lab.play(first, {0s, 20s});
    }
    SessionPlan plan = lab.continuation();
    std::string cause;
    SECTION("by a simulated belt") {
        plan.source.simulated = true;
        cause = "simulated";
    }
    SECTION("with another scale") {
        Database(plan.path, Database::Access::Write).execute("INSERT INTO info VALUES ('counts_per_mv', '1000')");
        plan.source.scales = {{"counts_per_mv", "500"}};
        cause = "with 1000 counts per mV, and this belt has 500";
    }
    SECTION("with a protocol that an earlier release did not store, and that has lost its stages") {
        Database database(plan.path, Database::Access::Write);
        database.execute("DELETE FROM documents");
        database.prepare("UPDATE info SET value = ? WHERE key = 'protocol_file'")
            .run((lab.folder / "three.csv").string());
        static_cast<void>(lab.folder.write("three.csv", "name,seconds\nA,15\n"));
        cause = "protocol has changed";
    }
    SECTION("by another kind of belt") {
        Database(plan.path, Database::Access::Write).execute("INSERT INTO info VALUES ('device_kind', 'movesense')");
        plan.source.beltKind = "polar-h10";
        cause = "of the kind movesense";
    }
    SECTION("long ago") {
        Database(plan.path, Database::Access::Write)
            .execute("UPDATE info SET value = value - 86400 WHERE key = 'start_utc_s'");
        cause = "more than 12 hours ago";
    }
    const std::string before = contentsOf(plan.path);
    CHECK_THROWS_WITH(LiveSession(plan, lab.pool), Contains("s.ecgait") && Contains(cause));
    CHECK(contentsOf(plan.path) == before);
}

TEST_CASE("a session takes no sample from a source with another unit or rate") {
    Lab lab;
    {
        LiveSession first(lab.plan, lab.pool);
        lab.play(first, {0s, 20s});
    }
    const Recording before = openRecording(lab.plan.path);
    if (GENERATE(false, true)) {
        lab.walk.ecg[0].unit = Unit::Counts;
    } else {
        lab.walk.ecg[0].rate = Hertz(256.0);
    }
    {
        LiveSession second(lab.continuation(), lab.pool);
        second.onBlock(lab.walk.acceleration[0].slice({29s, 30s}));
        lab.play(second, {30s, 40s});
        CHECK(second.state().hasEnded);
        CHECK_THAT(second.state().refusal, Contains("is in mV at 200 Hz"));
    }
    const Recording after = openRecording(lab.plan.path);
    CHECK((after.ecg == before.ecg && after.acceleration == before.acceleration && after.markers.empty()));
}

TEST_CASE("a session holds its protocol, and not the folder that it came from") {
    Lab lab;
    {
        LiveSession first(lab.plan, lab.pool);
        lab.play(first, {0s, 20s});
    }
    CHECK_THAT(contentsOf(lab.plan.path), !Contains((lab.folder / "").string()));
    std::filesystem::remove(lab.folder / "three.csv");
    CHECK(LiveSession(lab.continuation(), lab.pool).state().runner.stage.trial.name == "B");
}

TEST_CASE("what was warned of while recording stays with the session") {
    Lab lab;
    {
        LiveSession session(lab.plan, lab.pool);
        for (int second = 0; second < 30; ++second) {
            lab.play(session, {Seconds(second), Seconds(second + 1)});
            const bool isWarned = second / 5 == 1 || second / 5 == 5;
            session.note(
                {.warnings = isWarned ? std::vector<std::string>{"the ECG is clipped"} : std::vector<std::string>()});
        }
    }
    CHECK(openRecording(lab.plan.path).notes ==
          std::vector<std::string>{"while it was recorded, 2 times from 6 s on and for 9 s: the ECG is clipped"});
}

TEST_CASE("after a long silence the protocol waits at the stage where it was") {
    Lab lab;
    LiveSession session(lab.plan, lab.pool);
    lab.play(session, {0s, 20s});
    lab.play(session, {70s, 100s});
    const SessionState state = session.state();
    CHECK(state.runner.isPaused);
    CHECK(state.runner.stage.trial.name == "B");
    REQUIRE(state.results.size() == 2);
    CHECK(state.results[1].trial.isDiscarded);
    CHECK(state.results[1].trial.span.end.count() == near(20.0, 0.01));
}

TEST_CASE("a trial in which one stream restarts has the same row live as in its file") {
    Lab lab;
    auto session = std::make_unique<LiveSession>(lab.plan, lab.pool);
    for (int tenth = 0; tenth < 200; ++tenth) {
        const TimeSpan span{0.1s * tenth, 0.1s * (tenth + 1)};
        session->onBlock(lab.walk.acceleration[0].slice(span));
        SampleBlock ecg = lab.walk.ecg[0].slice(span);
        ecg.isSettling = tenth >= 70 && tenth < 100;
        session->onBlock(ecg);
    }
    session->onEnd();
    while (session->state().isCounting) {
        std::this_thread::yield();
    }
    const TrialResult live = session->state().results.at(0);
    session.reset();
    const Recording found = openRecording(lab.plan.path);
    const TrialCounts again = analysisOf(found, lab.plan.settings).totalsOf(live.trial);
    CHECK(again.referenceSteps.value() < 24);
    CHECK(live.counts->referenceSteps == again.referenceSteps);
    CHECK(live.counts->ecg[Method::Tracker] == again.ecg[Method::Tracker]);
}

TEST_CASE("a session keeps settling samples and notes them, and keeps each leg sensor's gaps to itself") {
    Lab lab;
    const auto flat = [](Place place, TimeSpan span) {
        SampleBlock block = accelerometer(Hertz(50.0), span, [](double) { return 1.0; });
        block.place = place;
        return block;
    };
    {
        LiveSession session(lab.plan, lab.pool);
        session.note({}, {.legs = {{Place::LeftFoot, {"Sensor 7"}}}});
        for (int second = 0; second < 10; ++second) {
            const TimeSpan span{Seconds(second), Seconds(second + 1)};
            SampleBlock ecg = lab.walk.ecg[0].slice(span);
            ecg.isSettling = second < 3;
            session.onBlock(ecg);
            session.onBlock(flat(Place::RightFoot, span));
            if (second != 5) {
                session.onBlock(flat(Place::LeftFoot, span));
            }
        }
    }
    const Recording found = openRecording(lab.plan.path);
    CHECK(sampleCount(found.ecg) == 2000);
    REQUIRE(found.settling.size() == 1);
    CHECK(found.settling[0].end.count() == near(3.0, 1e-6));
    CHECK(found.acceleration.empty());
    CHECK(found.legs.at(Place::LeftFoot).origin == "Sensor 7");
    CHECK(gapsOf(found.legs.at(Place::LeftFoot).acceleration).size() == 1);
    CHECK(gapsOf(found.legs.at(Place::RightFoot).acceleration).empty());
}

} // namespace ecgait::test
