#include "core/sources/paced_source.h"

#include <condition_variable>
#include <mutex>

namespace ecgait {

PacedSource::PacedSource(SourceInfo info, BlockFeed feed, double speed)
    : m_info(std::move(info)), m_feed(std::move(feed)), m_speed(speed) {}

void PacedSource::start(SourceListener& listener) {
    m_thread = std::jthread([this, &listener](const std::stop_token& stop) {
        using Clock = std::chrono::steady_clock;
        const Clock::time_point began = Clock::now();
        std::mutex mutex;
        std::unique_lock lock(mutex);
        std::condition_variable_any stoppableSleep;
        while (const std::optional<SampleBlock> block = m_feed()) {
            const auto due = began + std::chrono::duration_cast<Clock::duration>(block->end() / m_speed);
            stoppableSleep.wait_until(lock, stop, due, [] { return false; });
            if (stop.stop_requested()) {
                break;
            }
            listener.onBlock(*block);
        }
        listener.onEnd();
    });
}

} // namespace ecgait
