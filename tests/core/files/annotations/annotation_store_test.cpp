#include "core/files/annotations/annotation_store.h"
#include "core/files/annotations/edit_log.h"
#include "core/files/export.h"
#include "core/files/open_recording.h"
#include "core/files/session/session_file.h"
#include "core/files/step_file.h"
#include "tests/support/scratch.h"
#include "tests/support/signals.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

using Path = std::filesystem::path;

AnnotationStore storeOf(const Path& path, const Path& ownFolder = {}) {
    return {std::make_shared<Recording>(openRecording(path)), path, ownFolder};
}

/// Something of every kind, which both fixtures hold.
Annotations workOfEveryKind() {
    Annotations work{
        .subject = {"S1", 31.0, "female", 60.5, 170.0, 88.0, "two\nlines", {{"group", "é"}}},
        .trials = {{{1s, 5s},
                    "=walk, \"slow\"",
                    4.5,
                    2.0,
                    90.0,
                    "walking",
                    7.0,
                    false,
                    "",
                    StepReference::ByEye,
                    {{"RPE", "11"}}},
                   {.span = {5s, 7.25s}, .name = "second", .isDiscarded = true, .discardReason = "tripped"}},
        .markers = {{2.5s, 1s, "cough"}},
        .reference = StepReference::File,
        .fileSteps = {1.25s, 1.75s, 2.375s},
        .stepFile = "plate.txt"};
    work.rule({0s, 1s}, Ruling::Kind::LeftOut, "strap");
    work.rule({3s, 4s}, Ruling::Kind::Running);
    work.beats = {{2.125s}, {3.5s}};
    work.steps[StepReference::File].remove(1.75s);
    return work;
}

Annotations withoutLog(Annotations work) {
    work.log.clear();
    return work;
}

Path writeWalk(const Scratch& scratch, const std::string& name, double kmh = 4.5) {
    exportRecording(simulate(kmh, 12s).recording, scratch / name, {.mayReplace = true});
    return scratch / name;
}

} // namespace

TEST_CASE("annotations of format 1 open whole, beside a file and in a session of format 3") {
    const AnnotationStore store =
        storeOf(GENERATE(as<std::string>(), ECGAIT_FIXTURES "/annotations-1.edf", ECGAIT_FIXTURES "/session-3.ecgait"));
    CHECK(store.warnings().empty());
    CHECK(withoutLog(store.annotations()) == workOfEveryKind());
    CHECK(std::ranges::count(store.annotations().log, LoggedEdit{"2026-01-01T00:00:00Z", "stretch", "",
                                                                 "0.00 to 1.00 s left out (strap)", "checked"}) == 1);
}

TEST_CASE("a session of format 3 has its warnings and its protocol") {
    const Recording found = openRecording(ECGAIT_FIXTURES "/session-3.ecgait");
    CHECK(sampleCount(found.ecg) == 1600);
    CHECK(found.warnings == std::vector{Marker{1s, 2s, "the battery is low"}});
    CHECK(found.protocolTable == "name,seconds,speed_kmh\nWalk,4,4.5\n");
}

TEST_CASE("work is kept beside any recording, privately, and the recording stays as it is") {
    const Scratch scratch;
    const Path path = writeWalk(scratch, GENERATE(as<std::string>(), "walk.edf", "walk.csv", "walk.hea"));
    const std::string bytes = contentsOf(path);
    storeOf(path).save(workOfEveryKind());
    CHECK(contentsOf(path) == bytes);
    const AnnotationStore again = storeOf(path);
    CHECK(again.annotations() == workOfEveryKind());
    CHECK(again.file() == path.string() + ".ecgait.json");
    CHECK(status(again.file()).permissions() ==
          (std::filesystem::perms::owner_read | std::filesystem::perms::owner_write));
}

TEST_CASE("work follows a renamed recording, and is not used on other samples") {
    const Scratch scratch;
    storeOf(writeWalk(scratch, "walk.edf")).save(workOfEveryKind());
    SECTION("renamed") {
        rename(scratch / "walk.edf", scratch / "S1.edf");
        CHECK(storeOf(scratch / "S1.edf").annotations() == workOfEveryKind());
    }
    SECTION("renumbered, so that another recording has its name") {
        storeOf(writeWalk(scratch, "run.edf", 9.0)).save({.subject = {"S2"}});
        rename(scratch / "walk.edf", scratch / "S1.edf");
        rename(scratch / "run.edf", scratch / "walk.edf");
        CHECK(storeOf(scratch / "S1.edf").annotations() == workOfEveryKind());
        AnnotationStore other = storeOf(scratch / "walk.edf");
        CHECK(other.annotations().subject.code == "S2");
        CHECK(other.warnings().empty());
        other.save(other.annotations());
        CHECK(storeOf(scratch / "S1.edf").annotations() == workOfEveryKind());
    }
    SECTION("copied") {
        copy_file(scratch / "walk.edf", scratch / "copy.edf");
        CHECK(storeOf(scratch / "copy.edf").annotations().trials.empty());
    }
    SECTION("damaged, beside a backup") {
        rename(scratch / "walk.edf.ecgait.json", scratch / "backup.ecgait.json");
        scratch.write("walk.edf.ecgait.json", "{");
        const AnnotationStore store = storeOf(scratch / "walk.edf");
        REQUIRE(store.warnings().size() == 2);
        CHECK(store.warnings().back() == "those in backup.ecgait.json are used");
    }
    SECTION("changed") {
        AnnotationStore store = storeOf(writeWalk(scratch, "walk.edf", 9.0));
        CHECK(store.annotations().trials.empty());
        CHECK(store.warnings().size() == 1);
        CHECK(store.ofOtherSamples() == workOfEveryKind());
        store.save({.subject = {"S2"}});
        CHECK(scratch.fileCount() == 3); // the earlier work was set aside
    }
}

TEST_CASE("work that is damaged or from a newer release is told of, and never replaced") {
    const Scratch scratch;
    const Path path = writeWalk(scratch, "walk.edf");
    const std::string text =
        GENERATE(as<std::string>(), "{\"ecgait_annotations\": 1, \"tri", "{\"ecgait_annotations\": 2}");
    scratch.write("walk.edf.ecgait.json", text);
    AnnotationStore store = storeOf(path);
    CHECK(store.warnings().size() == 1);
    store.save(workOfEveryKind());
    CHECK(storeOf(path).annotations() == workOfEveryKind());
    CHECK(std::ranges::count_if(std::filesystem::directory_iterator(scratch / ""),
                                [&](const Path& file) { return contentsOf(file) == text; }) == 1);
}

TEST_CASE("of two programs that edit one recording, the later does not undo the earlier") {
    const Scratch scratch;
    const Path path = GENERATE(false, true)
                          ? scratch.write("old.ecgait", contentsOf(ECGAIT_FIXTURES "/session-1.ecgait"))
                          : writeWalk(scratch, "walk.edf");
    AnnotationStore first = storeOf(path);
    AnnotationStore second = storeOf(path);
    Annotations work = first.annotations();
    work.rule({1s, 2s}, Ruling::Kind::Rest);
    first.save(work);
    CHECK_THROWS_AS(second.save({}), ChangedMeanwhile);
    CHECK(storeOf(path).annotations() == work);
}

TEST_CASE("the log has each edit's time, old value and reason") {
    const Annotations before = workOfEveryKind();
    Annotations after = before;
    after.trials[1].span.end = 8s;
    after.trials[0].columns["RPE"] = "13";
    after.beats.remove(2.125s);
    const std::string time = "1970-01-01T00:01:00Z";
    CHECK(logged(before, after, "why", std::chrono::system_clock::time_point(60s)).log ==
          std::vector<LoggedEdit>{{time, "trial", "second, 5.00 to 7.25 s, discarded (tripped)",
                                   "second, 5.00 to 8.00 s, discarded (tripped)", "why"},
                                  {time, "beat", "2.125 s", "", "why"},
                                  {time, "column RPE", "11, in =walk, \"slow\"", "13, in =walk, \"slow\"", "why"}});
}

TEST_CASE("step times are read as people save them, or refused") {
    const Scratch scratch;
    const auto read = [&](std::string_view text) { return readStepFile(scratch.write("steps.txt", text), 3600s); };
    for (const char* text : {"1.250\n2.500\n", "1,250\r\n2,500\r\n", "time_s\n1,25\n2,5\n",
                             "foot;Time (s)\nR;2,500\nL;1,250\n", "\xEF\xBB\xBFtime_ms,foot\n1250,L\n2500,R\n"}) {
        INFO(text);
        CHECK(read(text) == std::vector<Seconds>{1.25s, 2.5s});
    }
    CHECK_THROWS_WITH(read("left,right\n1.0,1.5\n"), Contains("time_s"));
    CHECK_THROWS_WITH(read("1700000000.5\n1700000001.0\n"), Contains("line 1"));
    CHECK_THROWS_WITH(read("time_s\n1.00\n1.01\n"), Contains("too close"));
}

} // namespace ecgait::test
