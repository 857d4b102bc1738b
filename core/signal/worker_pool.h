#pragma once
#include <condition_variable>
#include <cstddef>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace ecgait {

/// Threads that share loops. The caller always works too, so loops may nest and a pool of one starts no thread.
class WorkerPool {
public:
    /// `threads` counts the caller; 0 means one per core.
    explicit WorkerPool(std::size_t threads = 0);

    [[nodiscard]] std::size_t size() const { return m_helpers.size() + 1; }

    /// Calls `task` for 0 to `count` - 1 and returns when all calls have. The first exception ends the loop and is
    /// rethrown.
    void forEach(std::size_t count, const std::function<void(std::size_t)>& task);

private:
    struct Loop;

    void help(const std::stop_token& stop);
    void runTasks(const std::shared_ptr<Loop>& loop, std::unique_lock<std::mutex>& lock);

    std::mutex m_mutex;
    std::condition_variable_any m_changed;
    std::deque<std::shared_ptr<Loop>> m_open; // loops with tasks that nobody has taken
    std::vector<std::jthread> m_helpers;      // last, so that they end first
};

} // namespace ecgait
