#include "core/counting/recording_counts.h"
#include "core/session/live_session.h"
#include "core/sources/replay.h"
#include "tests/support/analyses.h"
#include "tests/support/reading.h"
#include "tests/support/testing.h"

#include <sqlite3.h>
#include <sys/resource.h>

#include <csignal>
#include <future>

namespace ecgait::test {
namespace {

void feed(const Recording& recording, TimeSpan span, const std::function<void(const SampleBlock&)>& take) {
    for (Replay replay(recording, span); const std::optional<SampleBlock> block = replay();) {
        take(*block);
    }
}

SessionState onceCounted(const LiveSession& session) {
    while (session.state().isCounting) {
        std::this_thread::yield();
    }
    return session.state();
}

/// A recorder whose writes can be waited for.
class WatchedRecorder {
public:
    explicit WatchedRecorder(const std::filesystem::path& path)
        : recorder(path, {.subject = {.code = "S1"}}, [this] {
              const std::scoped_lock lock(m_mutex);
              m_written.notify_all();
          }) {}

    RecorderState add(const Recording& recording, TimeSpan span,
                      const std::function<bool(const RecorderState&)>& until) {
        feed(recording, span, [this](const SampleBlock& block) { recorder.add(block); });
        std::unique_lock lock(m_mutex);
        REQUIRE(m_written.wait_for(lock, 60s, [&] { return until(recorder.state()); }));
        return recorder.state();
    }

private:
    std::mutex m_mutex;
    std::condition_variable m_written;

public:
    Recorder recorder;
};

/// Makes writes beyond a size fail, as on a full disk.
class SmallDisk {
public:
    explicit SmallDisk(std::size_t size) {
        static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
        getrlimit(RLIMIT_FSIZE, &m_before);
        const rlimit small{size, m_before.rlim_max};
        setrlimit(RLIMIT_FSIZE, &small);
    }
    SmallDisk(const SmallDisk&) = delete;
    SmallDisk& operator=(const SmallDisk&) = delete;
    ~SmallDisk() { setrlimit(RLIMIT_FSIZE, &m_before); }

private:
    rlimit m_before{};
};

bool hasFailed(const RecorderState& state) { return !state.failure.empty(); }

} // namespace

TEST_CASE("a session keeps samples, gaps, text and trials, and counts the same again") {
    const Scratch folder;
    Recording walk = simulate(4.5, 50s).recording;
    walk.ecg = withGap(walk.ecg, {30s, 32s});
    const Subject subject{"Robert'); DROP TABLE blocks;--", 31.0, "male", 70.5, 180.0, 92.0, "two\nlines é"};
    WorkerPool pool(1);
    AnalysisSettings settings;
    settings.eemd.ensemble = 2;
    const Protocol protocol{"p", {{{.name = "A", .speedKmh = 4.5}, 12s, 1s}, {{.name = "B"}, 30s, 2s}}};
    auto session = std::make_unique<LiveSession>(
        SessionPlan{folder / "a?b%20.ecgait", subject, protocol, settings, {"Belt", true}, "1.0", "Europe/Oslo", 3600},
        pool);
    feed(walk, {0s, 20s}, [&](const SampleBlock& block) { session->onBlock(block); });
    session->addMarker("100% <b>");
    session->note({.firmware = "3.1", .treadmill = TreadmillReading{4.4, 1.0}});
    feed(walk, {20s, 50s}, [&](const SampleBlock& block) { session->onBlock(block); });
    session->onEnd();
    const SessionState live = onceCounted(*session);
    session.reset();

    CHECK(folder.fileCount() == 1);
    const Recording found = openRecording(folder / "a?b%20.ecgait");
    REQUIRE(found.ecg.size() == 2);
    CHECK(found.ecg[1].values == walk.ecg[1].values);
    CHECK(found.ecg[1].start.count() == near(32.0, 1e-9));
    CHECK(found.acceleration == walk.acceleration);
    CHECK(found.subject == subject);
    CHECK(found.markers.at(0).text == "100% <b>");
    CHECK(found.treadmill.at(0).kmh == 4.4);
    CHECK(found.details.at("firmware") == "3.1");
    CHECK(found.start->seconds == near(Seconds(std::chrono::system_clock::now().time_since_epoch()).count(), 600.0));
    CHECK(found.start->iso().ends_with("+01:00"));
    CHECK(withValues({}, found.settings) == settings);
    REQUIRE(found.trials.size() == 2);
    for (std::size_t i = 0; i < 2; ++i) {
        const TrialCounts again = analysisOf(found, settings).totalsOf(found.trials[i]);
        CHECK(again.referenceSteps == live.results[i].counts->referenceSteps);
        CHECK(std::ranges::all_of(
            allMethods, [&](Method method) { return again.ecg[method] == live.results[i].counts->ecg[method]; }));
    }
    CHECK(live.results[0].flagsInWords().empty());
    CHECK_THAT(live.results[1].flagsInWords(), Contains("gap of 2 s"));

    Recording corrected = found;
    corrected.subject.code = "S2";
    corrected.trials[0].countedSteps = 21.0;
    corrected.markers.clear();
    correctSession(folder / "a?b%20.ecgait", corrected);
    const Recording after = openRecording(folder / "a?b%20.ecgait");
    CHECK((after.subject == corrected.subject && after.trials == corrected.trials && after.markers.empty() &&
           after.ecg == found.ecg));
}

TEST_CASE("a row is provisional until the session's track has passed it, and then is the file's") {
    const Scratch folder;
    const Recording walk = simulate({{4.5, 100s}, {0.0, 15s}, {7.2, 285s}}).recording;
    WorkerPool pool(1);
    const AnalysisSettings settings{.eemd = {.ensemble = 2}};
    const Protocol protocol{"p", {{{.name = "A"}, 20s, 90s}, {{.name = "B"}, 20s, 260s}}};
    auto session = std::make_unique<LiveSession>(SessionPlan{folder / "s.ecgait", {}, protocol, settings}, pool);
    const auto rowsAfter = [&](TimeSpan span) {
        feed(walk, span, [&](const SampleBlock& block) { session->onBlock(block); });
        return onceCounted(*session).results;
    };
    const TrialCounts early = rowsAfter({0s, 111s}).at(0).counts.value();
    CHECK(early.isProvisional);
    CHECK(early.ecg[Method::Tracker].value() == near(18.0, 5.0));
    const std::vector<TrialResult> later = rowsAfter({111s, 400s});
    CHECK_FALSE(later.at(0).counts.value().isProvisional);
    CHECK(later.at(1).counts.value().isProvisional);
    session->onEnd();
    const std::vector<TrialResult> last = onceCounted(*session).results;
    session.reset();

    const Recording file = openRecording(folder / "s.ecgait");
    const RecordingCounts whole = countRecording(file);
    for (const TrialResult& row : {later.at(0), last.at(0), last.at(1)}) {
        CHECK_FALSE(row.counts->isProvisional);
        CHECK(row.counts->ecg[Method::Tracker] == whole.tracker.within(row.trial.span).times.size());
        CHECK(row.counts->referenceSteps == whole.reference.within(row.trial.span).times.size());
    }
}

TEST_CASE("writes that fail are announced, and nothing is lost") {
    const Scratch folder;
    const Recording walk = simulate(4.5, 120s).recording;
    WatchedRecorder watched(folder / "first.ecgait");
    watched.add(walk, {0s, 30s}, &RecorderState::isAllSaved);
    std::string last = "second.ecgait";
    SECTION("the file vanishes") {
        std::filesystem::remove(folder / "first.ecgait");
        CHECK_THAT(watched.add(walk, {30s, 90s}, hasFailed).failure, Contains("first.ecgait") && Contains("gone"));
        watched.recorder.moveTo(folder / last);
    }
    SECTION("the disk fills up") {
        {
            const SmallDisk disk(file_size(folder / "first.ecgait"));
            watched.add(walk, {30s, 90s}, hasFailed);
            CHECK(openRecording(folder / "first.ecgait").duration() >= 30s);
        }
        SECTION("and the recording moves") { watched.recorder.moveTo(folder / last); }
        SECTION("and room is made") { last = "first.ecgait"; }
    }
    CHECK(watched.add(walk, {90s, 120s}, &RecorderState::isAllSaved).path == folder / last);
    const Recording found = openRecording(folder / last);
    CHECK(found.ecg == walk.ecg);
    CHECK(found.acceleration == walk.acceleration);
    CHECK(found.subject.code == "S1");
}

TEST_CASE("a write whose folder vanishes during its commit is stored once") {
    const Scratch folder;
    create_directory(folder / "stick");
    static sqlite3* connection = nullptr;
    const auto remember = +[](sqlite3* opened, char** /*message*/, const sqlite3_api_routines* /*api*/) {
        connection = opened;
        return SQLITE_OK;
    };
    sqlite3_auto_extension(reinterpret_cast<void (*)()>(remember));
    SessionWriter first(folder / "stick/s.ecgait");
    sqlite3_reset_auto_extension();
    const SampleBlock ecg = simulate(4.5, 10s).recording.ecg.at(0);
    first.write({.blocks = {ecg.slice(0, 500)}, .treadmill = {{0s, 3.0}}, .metadata = Recording()});

    std::function<void()> pull = [&folder] { rename(folder / "stick", folder / "pulled"); };
    const auto call = [](void* function) {
        (*static_cast<std::function<void()>*>(function))();
        return 0;
    };
    sqlite3_commit_hook(connection, call, &pull);
    const SessionUpdate update{.blocks = {ecg.slice(500, ecg.size())}, .treadmill = {{5s, 4.5}}};
    REQUIRE_THROWS_AS(first.write(update), Error);
    SessionWriter second(folder / "s.ecgait", &first);
    REQUIRE(second.stored().end.count() == near(ecg.end().count(), 1e-6)); // though the commit failed
    second.write(update);
    const Recording found = openRecording(folder / "s.ecgait");
    CHECK(found.ecg == Signal{ecg});
    CHECK(found.treadmill.size() == 2);
}

TEST_CASE("a recording never replaces a file") {
    const Scratch folder;
    CHECK_THROWS_WITH(Recorder(folder.write("a.ecgait", "precious"), {}), Contains("exists already"));
    CHECK(contentsOf(folder / "a.ecgait") == "precious");
}

TEST_CASE("a session of format 1 opens whole") {
    const Recording found = openRecording(ECGAIT_FIXTURES "/session-1.ecgait");
    CHECK(found.subject == Subject{"Simulated", 30.0, "other", 70.0, 175.0, 90.0, "Made by the simulated belt"});
    CHECK(found.trials == std::vector{Trial{{2s, 14s}, "Walk", 4.5, 1.0, 95.0, "walking", 21.0}});
    CHECK(found.markers == std::vector{Marker{3s, {}, "Mark é"}});
    CHECK(found.gaps() == std::vector{TimeSpan{15s, 16s}});
    CHECK(found.treadmill.at(0).kmh == 4.5);
    CHECK(sampleCount(found.ecg) == 3400);
    CHECK(sampleCount(found.acceleration) == 900);
    CHECK(found.ecg[0].values[60] == near(1.3176893, 1e-4));
    CHECK(found.start->iso() == "2026-12-21T11:13:35.315+01:00");
    CHECK(found.settings.at("seed") == 7.0);
    CHECK(found.isSimulated);
}

TEST_CASE("a newer session is refused untouched, and a cut-off one is read up to the damage") {
    const Scratch folder;
    std::string bytes = contentsOf(ECGAIT_FIXTURES "/session-1.ecgait");
    bytes[63] = 9;
    const auto newer = folder.write("newer.ecgait", bytes);
    CHECK_THROWS_WITH(openRecording(newer), Contains("newer.ecgait") && Contains("format 9"));
    CHECK_THROWS_WITH(correctSession(newer, {}), Contains("format 9"));
    CHECK(contentsOf(newer) == bytes);

    const Recording walk = simulate(4.5, 300s).recording;
    {
        SessionWriter writer(folder / "long.ecgait");
        SessionUpdate update;
        feed(walk, {0s, 300s}, [&](const SampleBlock& block) { update.blocks.push_back(block); });
        writer.write(update);
    }
    bytes = contentsOf(folder / "long.ecgait");
    const Recording found = read(bytes.substr(0, bytes.size() - 5000));
    CHECK(found.duration() > 280s);
    CHECK(found.ecg.at(0) == walk.ecg[0].slice(0, found.ecg[0].size()));
    CHECK_THAT(notesOf(found), Contains("damaged"));
}

TEST_CASE("blocks of a wandering clock join into few runs that keep their times") {
    SegmentJoiner joiner;
    std::vector<Seconds> starts{0s};
    for (int i = 0; i < 6000; ++i) {
        const SampleBlock block{Stream::Ecg, Unit::Millivolts, starts.back(),
                                Hertz(130.05 + 0.02 * sine(1.0 / 3000, i)), std::vector(73, static_cast<float>(i))};
        joiner.append(block);
        starts.push_back(block.end());
    }
    const Signal runs = joiner.take();
    CHECK(runs.size() < 20);
    CHECK(gapsOf(runs).empty());
    for (const SampleBlock& run : runs) {
        for (std::size_t i = 0; i < run.size(); i += 73) {
            REQUIRE(abs(run.timeOf(static_cast<double>(i)) - starts[static_cast<std::size_t>(run.values[i])]) <=
                    SegmentJoiner::tolerance * 1.01);
        }
    }
}

} // namespace ecgait::test
