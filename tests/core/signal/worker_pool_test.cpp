#include "core/signal/error.h"
#include "core/signal/worker_pool.h"
#include "tests/support/testing.h"

#include <atomic>
#include <latch>

namespace ecgait::test {

TEST_CASE("the pool runs each task once, also in nested loops") {
    WorkerPool pool(GENERATE(1U, 2U, 5U));
    std::vector<std::atomic<int>> calls(200);
    pool.forEach(20,
                 [&](std::size_t outer) { pool.forEach(10, [&](std::size_t inner) { ++calls[10 * outer + inner]; }); });
    CHECK(std::ranges::all_of(calls, [](const std::atomic<int>& count) { return count == 1; }));
}

TEST_CASE("the pool's threads work at the same time") {
    WorkerPool pool(3);
    std::latch allThere(3);
    pool.forEach(3, [&](std::size_t) { allThere.arrive_and_wait(); });
    CHECK(allThere.try_wait());
}

TEST_CASE("a task's exception reaches the caller, and the pool lives on") {
    WorkerPool pool(3);
    CHECK_THROWS_WITH(pool.forEach(50,
                                   [](std::size_t index) {
                                       if (index == 7) {
                                           throw Error("seven");
                                       }
                                   }),
                      "seven");
    std::atomic<int> calls = 0;
    pool.forEach(5, [&](std::size_t) { ++calls; });
    CHECK(calls == 5);
}

} // namespace ecgait::test
