#include "core/session/live_pipeline.h"
#include "core/sources/sources.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

class WatchedPipeline {
public:
    LiveSnapshot waitFor(const std::function<bool(const LiveSnapshot&)>& condition) {
        std::unique_lock lock(m_mutex);
        m_changed.wait(lock, [&] { return condition(m_pipeline.snapshot()); });
        return m_pipeline.snapshot();
    }
    LivePipeline& operator*() { return m_pipeline; }

private:
    std::mutex m_mutex;
    std::condition_variable m_changed;
    WorkerPool m_pool{2};
    LivePipeline m_pipeline{{.eemd = {.ensemble = 4}}, m_pool, [this] {
                                const std::scoped_lock lock(m_mutex);
                                m_changed.notify_all();
                            }};
};

} // namespace

TEST_CASE("a replay runs through the pipeline to its end, which keeps only the last minute") {
    const Simulation walk = simulate(4.5, 150s);
    WatchedPipeline pipeline;
    const auto source = replaySource(std::make_shared<Recording>(walk.recording), "walk", 10000.0);
    source->start(*pipeline);
    const LiveSnapshot last = pipeline.waitFor(&LiveSnapshot::ended);
    CHECK(last.failure.empty());
    CHECK(last.now.count() == Approx(150.0));
    CHECK(last.ecg->at(0).values == walk.recording.ecg[0].slice({90s, 150s}).values);
    CHECK(sampleCount(*last.acceleration) == 3000);
    CHECK(last.results->reference.steps == near(static_cast<double>(walk.steps.size()), 1.0));
    CHECK(last.results->ecg[Method::ImfSelect].history.countedUntil().count() == Approx(150.0));
}

TEST_CASE("the demo runs until it is stopped, and takes new settings on the way") {
    WatchedPipeline pipeline;
    const auto source = demoSource(std::make_shared<SimulatedBelt>(4.5), 50.0);
    source->start(*pipeline);
    const LiveSnapshot early = pipeline.waitFor([](const LiveSnapshot& now) { return now.results->window != nullptr; });
    (*pipeline).setSettings({.eemd = {.ensemble = 2, .imfs = 7}});
    pipeline.waitFor([](const LiveSnapshot& now) { return now.results->window->decomposition.imfs.size() == 7; });
    source->stop();
    const LiveSnapshot last = pipeline.waitFor(&LiveSnapshot::ended);
    CHECK(early.results->window->decomposition.imfs.size() == 9);
    CHECK(last.results->ecg[Method::Imf6].steps > early.results->ecg[Method::Imf6].steps);
}

} // namespace ecgait::test
