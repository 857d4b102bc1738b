#include "core/files/output_file.h"
#include "tests/support/scratch.h"
#include "tests/support/testing.h"

#include <atomic>
#include <thread>

namespace ecgait::test {

TEST_CASE("an output file appears whole or not at all") {
    const Scratch scratch;
    const std::filesystem::path path = scratch.write("out.csv", "old");
    const bool finished = GENERATE(false, true);
    {
        OutputFile file(path);
        file.write("new");
        CHECK(contentsOf(path) == "old");
        if (finished) {
            file.commit();
        }
    }
    CHECK(contentsOf(path) == (finished ? "new" : "old"));
    CHECK(scratch.fileCount() == 1);
    CHECK_THROWS_WITH(OutputFile(scratch / "nowhere/out.csv"), Contains("nowhere/out.csv"));
}

TEST_CASE("the file behind a link is replaced whole or not at all, and the link stays") {
    const Scratch scratch;
    const std::filesystem::path target = scratch.write("old.html", "old");
    std::filesystem::create_symlink("old.html", scratch / "latest.html");
    OutputFile(scratch / "latest.html").write("unfinished");
    CHECK(contentsOf(target) == "old");
    writeWholeFile(scratch / "latest.html", "new");
    CHECK(contentsOf(target) == "new");
    CHECK(is_symlink(scratch / "latest.html"));
}

TEST_CASE("outputs to one folder never take each other's unfinished files") {
    const Scratch scratch;
    std::atomic<int> failures = 0;
    {
        std::vector<std::jthread> writers;
        for (const char* name : {"a.csv", "b.csv", "c.csv", "d.csv"}) {
            writers.emplace_back([&failures, path = scratch / name] {
                for (int i = 0; i < 1500; ++i) {
                    try {
                        writeWholeFile(path, "");
                    } catch (const std::exception&) {
                        ++failures;
                    }
                }
            });
        }
    }
    CHECK(failures == 0);
    CHECK(scratch.fileCount() == 4);
}

TEST_CASE("what a killed program left unfinished is cleared away, and what is being written is not") {
    const Scratch scratch;
    OutputFile running(scratch / "running.csv");
    running.write("whole");
    running.close();
    const auto abandoned = scratch.write("out.edf.0a1b2c3d.ecgait-part", "half");
    const auto download = scratch.write("film.0a1b2c3d.part", "not ours");
    writeWholeFile(scratch / "next.csv", "new");
    CHECK_FALSE(exists(abandoned));
    CHECK(exists(download));
    running.commit();
    CHECK(contentsOf(scratch / "running.csv") == "whole");
}

} // namespace ecgait::test
