#include "core/files/session/session_file.h"
#include "tests/support/reading.h"
#include "tests/support/testing.h"

namespace ecgait::test {

TEST_CASE("a long session that is cut anywhere keeps all that lies before the cut") {
    const std::size_t perBlock = GENERATE(50U, 3000U); // the larger ones spill into further pages
    const SampleBlock ecg = sampled(Hertz(200.0), {0s, 3000s}, [](double time) { return sine(1.3, time); });
    const Scratch folder;
    SessionUpdate update;
    for (std::size_t first = 0; first < ecg.size(); first += perBlock) {
        update.blocks.push_back(ecg.slice(first, first + perBlock));
    }
    SessionWriter(folder / "long.ecgait").write(update);
    const std::string bytes = contentsOf(folder / "long.ecgait");
    for (const double share : {0.1, 0.5, 0.9}) {
        const Recording found =
            read(bytes.substr(0, static_cast<std::size_t>(share * static_cast<double>(bytes.size()))));
        CAPTURE(perBlock, share);
        REQUIRE(found.ecg.size() == 1);
        CHECK(found.duration() / 3000s == near(share, 0.03));
        CHECK(found.ecg[0] == ecg.slice(0, found.ecg[0].size()));
        CHECK_THAT(notesOf(found), Contains("damaged"));
    }
}

TEST_CASE("a query that another program holds open stops a write only briefly, and the session can move") {
    const Scratch folder;
    SessionWriter writer(folder / "a.ecgait");
    writer.write({.blocks = {sampled(Hertz(200.0), {0s, 1s}, noiseAt)}});
    Database other(folder / "a.ecgait", Database::Access::Read);
    Statement query = other.prepare("SELECT id FROM blocks");
    REQUIRE(query.nextRow());
    const SessionUpdate next{.blocks = {sampled(Hertz(200.0), {1s, 2s}, noiseAt)}};
    const auto before = std::chrono::steady_clock::now();
    CHECK_THROWS_WITH(writer.write(next), Contains("another program keeps the file locked"));
    CHECK(std::chrono::steady_clock::now() - before < 3s);
    SessionWriter(folder / "b.ecgait", &writer).write(next);
    CHECK(sampleCount(openRecording(folder / "b.ecgait").ecg) == 400);
}

} // namespace ecgait::test
