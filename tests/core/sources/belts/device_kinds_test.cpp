#include "core/session/live_session.h"
#include "core/sources/belts/polar.h"
#include "core/sources/sources.h"
#include "tests/support/reading.h"
#include "tests/support/testing.h"

namespace ecgait::test {

TEST_CASE("a session keeps the kind of its belt, whatever that is called, and so does its replay") {
    const Scratch folder;
    WorkerPool pool(1);
    {
        LiveSession session({.path = folder / "s.ecgait"}, pool);
        session.note({}, {.name = "Anna's strap", .beltKind = polarH10().key});
        session.onBlock(simulate(4.5, 2s).recording.ecg.at(0));
    }
    const auto recording = std::make_shared<Recording>(openRecording(folder / "s.ecgait"));
    CHECK(beltKindOf(*recording) == polarH10().key);
    CHECK(replaySource(recording, "Replay", 1.0)->info().beltKind == polarH10().key);
}

TEST_CASE("an older session tells its belt by name, and other files tell none") {
    CHECK(beltKindOf({.details = {{"device", "Polar H10 1A2B3C4D"}}}) == polarH10().key);
    CHECK(beltKindOf({.details = {{"device", "Simulated belt"}}}).empty());
    CHECK(beltKindOf({.format = "edf"}).empty());
}

} // namespace ecgait::test
