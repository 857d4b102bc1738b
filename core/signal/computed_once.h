#pragma once
#include "core/signal/error.h"

#include <condition_variable>
#include <map>
#include <memory>
#include <mutex>
#include <optional>

namespace ecgait {

/// Worked out by the first thread that asks, while the others wait. If that one is stopped or fails, one that waits
/// takes over.
template <typename Value> class ComputedOnce {
public:
    template <typename Compute> const Value& get(const std::stop_token& stop, Compute compute) {
        std::unique_lock lock(m_mutex);
        m_ended.wait(lock, stop, [this] { return !m_isComputing; });
        throwIfStopped(stop);
        if (!m_value) {
            m_isComputing = true;
            lock.unlock();
            std::exception_ptr failure;
            try {
                m_value.emplace(compute());
            } catch (...) {
                failure = std::current_exception();
            }
            lock.lock();
            m_isComputing = false;
            m_ended.notify_all();
            if (failure) {
                std::rethrow_exception(failure);
            }
        }
        return *m_value;
    }

    /// Null until then. It never waits.
    [[nodiscard]] const Value* ifReady() const {
        const std::scoped_lock lock(m_mutex);
        return !m_isComputing && m_value ? &*m_value : nullptr;
    }

private:
    mutable std::mutex m_mutex;
    std::condition_variable_any m_ended;
    bool m_isComputing = false;
    std::optional<Value> m_value;
};

/// The same for each of many keys.
template <typename Key, typename Value> class ComputedOncePer {
public:
    [[nodiscard]] ComputedOnce<Value>& operator[](const Key& key) {
        const std::scoped_lock lock(m_mutex);
        return m_values[key];
    }

private:
    std::mutex m_mutex;
    std::map<Key, ComputedOnce<Value>> m_values;
};

} // namespace ecgait
