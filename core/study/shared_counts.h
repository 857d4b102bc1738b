#pragma once

#include "core/study/recording_counts.h"

#include <condition_variable>
#include <memory>
#include <mutex>

namespace ecgait {

/// A recording's counts for several threads: the first that asks works them out, and the others wait for it.
class SharedCounts {
public:
    explicit SharedCounts(std::shared_ptr<const Recording> recording) : m_recording(std::move(recording)) {}

    /// Throws as `countRecording` does. If the thread that counts is stopped, one that waits takes over.
    [[nodiscard]] const RecordingCounts& get(const std::stop_token& stop);

private:
    std::shared_ptr<const Recording> m_recording;
    std::mutex m_mutex;
    std::condition_variable_any m_countEnded;
    bool m_isCounting = false;
    std::optional<RecordingCounts> m_counts;
};

} // namespace ecgait
