#include "core/counting/span_counting.h"
#include "core/study/outputs/outputs.h"
#include "tests/support/analyses.h"
#include "tests/support/postures.h"
#include "tests/support/scratch.h"
#include "tests/support/testing.h"

namespace ecgait::test {

TEST_CASE("every output is written, spares its input, and replaces unasked only what can be made again") {
    const Recording recording = simulateLegs({{4.5, 30s}}).recording;
    const OutputSource source{analysisOf(recording, {.eemd = {.ensemble = 2}})};
    for (const Output& output : allOutputs()) {
        INFO(output.key);
        CHECK(&outputNamed(output.key) == &output);
        const Scratch scratch;
        const std::string name = "out." + std::string(output.extension);
        const std::filesystem::path path = scratch / name;
        CHECK_NOTHROW(output.check(path, {}, false));
        output.write(source, path);
        CHECK(contentsOf(path).starts_with(output.heading));
        CHECK_THROWS_WITH(output.check(path, {path}, true), Contains("is an input"));
        if (output.heading.empty()) {
            CHECK_THROWS_WITH(output.check(path, {}, false), Contains("exists already"));
        } else {
            CHECK_NOTHROW(output.check(path, {}, false));
        }
        if (output.decimals) { // another program's table with the same columns
            const std::string own = contentsOf(path);
            scratch.write(name, own.substr(0, own.find('\n')) + "\n0.5,1,1\n");
            CHECK_THROWS_WITH(output.check(path, {}, false), Contains("--force"));
        }
        const std::filesystem::path samples =
            scratch.write(name, "time_s,ecg_mv\n0,0.1\n0.005,0.2\n0.01,0.3\n0.015,0.1\n");
        CHECK_THROWS_WITH(output.check(samples, {}, false), Contains("--force"));
        CHECK_NOTHROW(output.check(samples, {}, true));
    }
}

} // namespace ecgait::test
