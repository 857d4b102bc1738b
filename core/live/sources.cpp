#include "core/live/sources.h"

#include "core/base/error.h"
#include "core/live/replay.h"

#include <fmt/core.h>

#include <utility>

namespace ecgait {

std::unique_ptr<Source> demoSource(std::shared_ptr<SimulatedBelt> belt, double speed) {
    auto feed = [belt = std::move(belt), held = std::optional<SampleBlock>()]() mutable -> std::optional<SampleBlock> {
        if (held) {
            return std::exchange(held, std::nullopt);
        }
        SimulatedBelt::Tick tick = belt->next();
        held = std::move(tick.acceleration);
        return std::move(tick.ecg);
    };
    return std::make_unique<PacedSource>(SourceInfo{"Simulated belt", true}, std::move(feed), speed);
}

std::unique_ptr<Source> replaySource(std::shared_ptr<const Recording> recording, std::string name, double speed) {
    SourceInfo info{std::move(name), recording->isSimulated, !recording->ecg.empty(), !recording->acceleration.empty()};
    const Replay whole(*recording, {Seconds{}, recording->duration()});
    auto feed = [keptAlive = std::move(recording), replay = whole]() mutable { return replay(); };
    return std::make_unique<PacedSource>(std::move(info), std::move(feed), speed);
}

SourceAddress SourceAddress::parse(std::string_view text) {
    constexpr std::string_view replay = "replay:";
    if (text == "demo") {
        return {};
    }
    if (text.starts_with(replay) && text.size() > replay.size()) {
        return {Kind::Replay, std::string(text.substr(replay.size()))};
    }
    throw Error(fmt::format("\"{}\" is not a source: use demo or replay:FILE", text));
}

} // namespace ecgait
