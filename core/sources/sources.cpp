#include "core/sources/sources.h"

#include "core/sources/belts/device_kinds.h"
#include "core/sources/replay.h"

#include <algorithm>
#include <deque>
#include <utility>

namespace ecgait {

std::shared_ptr<SimulatedBelt> demoBelt(const SourceAddress& address, double kmh) {
    auto belt = std::make_shared<SimulatedBelt>(kmh);
    if (!address.target.empty()) {
        belt->wearLegSensors();
    }
    return belt;
}

std::unique_ptr<Source> demoSource(std::shared_ptr<SimulatedBelt> belt, double speed) {
    SourceInfo info{"Simulated belt", true};
    if (belt->wearsLegSensors()) {
        const LegSensorInfo thigh{"Simulated sensor"};
        const LegSensorInfo foot{thigh.name, {"heel", "toe"}};
        info.legs = {
            {Place::LeftThigh, thigh}, {Place::RightThigh, thigh}, {Place::LeftFoot, foot}, {Place::RightFoot, foot}};
    }
    auto feed = [belt = std::move(belt), held = std::deque<SampleBlock>()]() mutable -> std::optional<SampleBlock> {
        if (held.empty()) {
            SimulatedBelt::Tick tick = belt->next();
            held.push_back(std::move(tick.ecg));
            held.push_back(std::move(tick.acceleration));
            std::ranges::move(tick.legs.blocks, std::back_inserter(held));
        }
        SampleBlock block = std::move(held.front());
        held.pop_front();
        return block;
    };
    return std::make_unique<PacedSource>(std::move(info), std::move(feed), speed);
}

std::unique_ptr<Source> replaySource(std::shared_ptr<const Recording> recording, std::string name, double speed) {
    SourceInfo info{std::move(name), recording->isSimulated, !recording->ecg.empty(), !recording->acceleration.empty(),
                    beltKindOf(*recording)};
    info.notes = recording->notes;
    for (const auto& [place, sensor] : recording->legs) {
        LegSensorInfo& leg = info.legs[place];
        leg.name = sensor.origin;
        for (const PressureChannel& channel : sensor.pressure) {
            leg.pressureSites.push_back(channel.name);
        }
    }
    const Replay whole(*recording);
    auto feed = [keptAlive = std::move(recording), replay = whole]() mutable { return replay(); };
    return std::make_unique<PacedSource>(std::move(info), std::move(feed), speed);
}

} // namespace ecgait
