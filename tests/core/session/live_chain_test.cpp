#include "core/session/live_chain.h"
#include "core/sources/links/station.h"
#include "tests/core/sources/links/simulated_radio.h"
#include "tests/support/signals.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

/// Runs only when it is told to.
class SteppedBelt : public Source {
public:
    explicit SteppedBelt(const BeltOptions& options)
        : m_station(SourceAddress::parse("ble:02:00:00:00:00:01"), options, radio.transports(),
                    [](const LinkEvent&) {}) {}

    [[nodiscard]] SourceInfo info() const override { return {}; }
    [[nodiscard]] std::vector<SampleBlock> undelivered() const override { return m_reception->undelivered(); }
    void start(SourceListener& listener) override { m_listener = &listener; }
    void stop() override {}

    void step() {
        radio.advance(m_station);
        for (const SampleBlock& block : m_reception->takeBlocks()) {
            m_listener->onBlock(block);
        }
    }

    SimulatedRadio radio{4};

private:
    Station m_station;
    Reception* m_reception = &m_station.reception();
    SourceListener* m_listener = nullptr;
};

struct SampleTally : SourceListener {
    void onBlock(const SampleBlock& block) override { samples[{block.place, block.stream}] += block.size(); }
    void onEnd() override {}

    std::map<std::pair<Place, Stream>, std::size_t> samples;
};

} // namespace

TEST_CASE("a recording that stops just after a leg sensor has begun has each of its samples, once") {
    BeltOptions options;
    options.addSensor("left-foot=serial:foot");
    auto owned = std::make_unique<SteppedBelt>(options);
    SteppedBelt& belt = *owned;
    WorkerPool pool(1);
    LiveChain chain({std::move(owned)}, {.eemd = {.ensemble = 1}}, pool);
    const auto tally = std::make_shared<SampleTally>();
    chain.recordTo(tally);
    chain.start();
    const auto sent = [&] { return belt.radio.lane(Place::LeftFoot, Stream::Acceleration).delivered; };
    const std::size_t wanted = GENERATE(std::size_t{50}, std::size_t{1000});
    while (sent() < wanted) {
        belt.step();
    }
    CHECK((tally->samples[{Place::LeftFoot, Stream::Acceleration}] == 0) == (wanted == 50));
    chain.recordTo(nullptr);
    CHECK(tally->samples[{Place::LeftFoot, Stream::Acceleration}] == sent());
    CHECK(tally->samples[{Place::Chest, Stream::Ecg}] == belt.radio.lane(Place::Chest, Stream::Ecg).delivered);
}

} // namespace ecgait::test
