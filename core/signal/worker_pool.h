#pragma once
#include <cstddef>
#include <functional>
#include <memory>

namespace ecgait {

/// Threads that share loops. The caller always works too, so loops may nest and a pool of one starts no thread. Copies
/// share the threads, which end with the last of them.
class WorkerPool {
public:
    /// `threads` counts the caller; 0 means one per core.
    explicit WorkerPool(std::size_t threads = 0);

    [[nodiscard]] std::size_t size() const;
    /// The same threads, for work that can wait. They help with it only while nothing else needs them.
    [[nodiscard]] WorkerPool inBackground() const;

    /// Calls `task` for 0 to `count` - 1 and returns when all calls have. The first exception ends the loop and is
    /// rethrown.
    void forEach(std::size_t count, const std::function<void(std::size_t)>& task);

private:
    struct Crew;

    std::shared_ptr<Crew> m_crew;
    bool m_canWait = false;
};

} // namespace ecgait
