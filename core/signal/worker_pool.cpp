#include "core/signal/worker_pool.h"

#include <algorithm>
#include <exception>

namespace ecgait {

struct WorkerPool::Loop {
    const std::function<void(std::size_t)>* task = nullptr;
    std::size_t count = 0;
    std::size_t next = 0;
    std::size_t running = 0;
    std::exception_ptr failure;
};

WorkerPool::WorkerPool(std::size_t threads) {
    if (threads == 0) {
        threads = std::max(1U, std::thread::hardware_concurrency());
    }
    for (std::size_t i = 1; i < threads; ++i) {
        m_helpers.emplace_back([this](const std::stop_token& stop) { help(stop); });
    }
}

void WorkerPool::forEach(std::size_t count, const std::function<void(std::size_t)>& task) {
    const auto loop = std::make_shared<Loop>(Loop{&task, count});
    std::unique_lock lock(m_mutex);
    m_open.push_back(loop);
    m_changed.notify_all();
    runTasks(loop, lock);
    m_changed.wait(lock, [&] { return loop->running == 0; });
    if (loop->failure) {
        std::rethrow_exception(loop->failure);
    }
}

void WorkerPool::help(const std::stop_token& stop) {
    std::unique_lock lock(m_mutex);
    while (m_changed.wait(lock, stop, [this] { return !m_open.empty(); })) {
        const auto loop = m_open.front();
        runTasks(loop, lock);
        m_changed.notify_all();
    }
}

void WorkerPool::runTasks(const std::shared_ptr<Loop>& loop, std::unique_lock<std::mutex>& lock) {
    while (loop->next < loop->count && !loop->failure) {
        const std::size_t index = loop->next++;
        ++loop->running;
        lock.unlock();
        std::exception_ptr failure;
        try {
            (*loop->task)(index);
        } catch (...) {
            failure = std::current_exception();
        }
        lock.lock();
        --loop->running;
        if (!loop->failure) {
            loop->failure = failure;
        }
    }
    std::erase(m_open, loop);
}

} // namespace ecgait
