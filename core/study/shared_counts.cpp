#include "core/study/shared_counts.h"

#include "core/signal/error.h"

#include <exception>

namespace ecgait {

const RecordingCounts& SharedCounts::get(const std::stop_token& stop) {
    std::unique_lock lock(m_mutex);
    m_countEnded.wait(lock, stop, [this] { return !m_isCounting; });
    throwIfStopped(stop);
    if (!m_counts) {
        m_isCounting = true;
        lock.unlock();
        std::exception_ptr failure;
        try {
            m_counts = countRecording(*m_recording, stop);
        } catch (...) {
            failure = std::current_exception();
        }
        lock.lock();
        m_isCounting = false;
        m_countEnded.notify_all();
        if (failure) {
            std::rethrow_exception(failure);
        }
    }
    return *m_counts;
}

} // namespace ecgait
