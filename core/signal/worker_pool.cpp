#include "core/signal/worker_pool.h"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace ecgait {

struct WorkerPool::Crew {
    struct Loop {
        const std::function<void(std::size_t)>* task = nullptr;
        std::size_t count = 0;
        bool canWait = false;
        std::size_t next = 0;
        std::size_t running = 0;
        std::exception_ptr failure;
    };

    void help(const std::stop_token& stop) {
        std::unique_lock lock(mutex);
        while (changed.wait(lock, stop, [this] { return !open.empty(); })) {
            Loop& loop = **std::ranges::min_element(open, {}, &Loop::canWait);
            runTask(loop, lock);
            if (loop.running == 0) {
                changed.notify_all();
            }
        }
    }

    void runTask(Loop& loop, std::unique_lock<std::mutex>& lock) {
        const std::size_t index = loop.next++;
        if (loop.next == loop.count) {
            std::erase(open, &loop);
        }
        ++loop.running;
        lock.unlock();
        std::exception_ptr failure;
        try {
            (*loop.task)(index);
        } catch (...) {
            failure = std::current_exception();
        }
        lock.lock();
        --loop.running;
        if (failure && !loop.failure) {
            loop.failure = failure;
            loop.next = loop.count;
            std::erase(open, &loop);
        }
    }

    std::mutex mutex;
    std::condition_variable_any changed;
    std::vector<Loop*> open;           // those with tasks that nobody has taken
    std::vector<std::jthread> helpers; // last, so that they end first
};

WorkerPool::WorkerPool(std::size_t threads) : m_crew(std::make_shared<Crew>()) {
    if (threads == 0) {
        threads = std::max(1U, std::thread::hardware_concurrency());
    }
    for (std::size_t i = 1; i < threads; ++i) {
        m_crew->helpers.emplace_back([crew = m_crew.get()](const std::stop_token& stop) { crew->help(stop); });
    }
}

std::size_t WorkerPool::size() const { return m_crew->helpers.size() + 1; }

WorkerPool WorkerPool::inBackground() const {
    WorkerPool patient = *this;
    patient.m_canWait = true;
    return patient;
}

void WorkerPool::forEach(std::size_t count, const std::function<void(std::size_t)>& task) {
    if (count == 0) {
        return;
    }
    Crew::Loop loop{&task, count, m_canWait};
    std::unique_lock lock(m_crew->mutex);
    m_crew->open.push_back(&loop);
    m_crew->changed.notify_all();
    while (loop.next < loop.count) {
        m_crew->runTask(loop, lock);
    }
    m_crew->changed.wait(lock, [&] { return loop.running == 0; });
    if (loop.failure) {
        std::rethrow_exception(loop.failure);
    }
}

} // namespace ecgait
