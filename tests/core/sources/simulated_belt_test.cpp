#include "core/signal/statistics.h"
#include "core/sources/sources.h"
#include "tests/support/testing.h"

namespace ecgait::test {

TEST_CASE("the simulator's steps, heart and artefact follow the treadmill") {
    const Simulation rest = simulate(0.0, 30s);
    const Simulation walk = simulate(3.6, 30s);
    const Simulation run = simulate(9.0, 30s);
    CHECK(rest.steps.empty());
    CHECK(walk.steps.size() == near(49.0, 4.0));
    CHECK(run.steps.size() == near(81.0, 4.0));
    CHECK(rest.beats.size() < walk.beats.size());
    CHECK(walk.beats.size() < run.beats.size());
    CHECK(standardDeviation(rest.recording.ecg[0].values) < standardDeviation(walk.recording.ecg[0].values));
    CHECK(demoSource(std::make_shared<SimulatedBelt>(0.0))->info().simulated);
}

} // namespace ecgait::test
