#pragma once
#include "core/sources/source.h"

#include <functional>
#include <optional>
#include <thread>

namespace ecgait {

/// Gives the next block each time, in order of their ends, and nothing after the last.
using BlockFeed = std::function<std::optional<SampleBlock>()>;

/// Delivers each block of a feed when its last sample is due, on a thread of its own.
class PacedSource : public Source {
public:
    /// A `speed` of 1 is real time.
    PacedSource(SourceInfo info, BlockFeed feed, double speed);

    [[nodiscard]] SourceInfo info() const override { return m_info; }
    void start(SourceListener& listener) override;
    void stop() override { m_thread = {}; }

private:
    SourceInfo m_info;
    BlockFeed m_feed;
    double m_speed;
    std::jthread m_thread;
};

} // namespace ecgait
