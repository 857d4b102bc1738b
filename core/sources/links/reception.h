#pragma once
#include "core/sources/belts/shared_clock.h"
#include "core/sources/links/device_feed.h"

#include <mutex>

namespace ecgait {

[[nodiscard]] std::map<Role, SourceAddress> devicesOf(const SourceAddress& belt, const BeltOptions& options);

/// Turns the events of all of a source's links into its blocks and its status, live or from a capture.
class Reception {
public:
    Reception(const SourceAddress& belt, const BeltOptions& options);

    Reaction take(const LinkEvent& event);
    /// Lets go of what was waiting for the clocks to be compared.
    void finish();
    /// Those since the last call.
    [[nodiscard]] std::vector<SampleBlock> takeBlocks();
    /// See `Source::undelivered`. Only this may be called from another thread.
    [[nodiscard]] std::vector<SampleBlock> undelivered() const;

    [[nodiscard]] SourceInfo info() const;
    /// The belt's. Any trouble of another device is a warning.
    [[nodiscard]] SourceStatus status(Seconds now) const;

private:
    void followRadio(const LinkEvent& event);
    [[nodiscard]] bool mayBeLate(const LinkEvent& event) const;

    std::map<Role, DeviceFeed> m_devices;
    std::map<Role, Seconds> m_busyUntil;
    mutable std::mutex m_mutex; // for all below
    SharedClock m_clock;
    std::vector<SampleBlock> m_blocks;
    std::vector<SampleBlock> m_taken; // the latest, which may still be on their way
};

} // namespace ecgait
