#include "core/signal/linear_system.h"
#include "tests/support/testing.h"

namespace ecgait::test {

TEST_CASE("a small linear system is solved") {
    const std::array<std::array<double, 3>, 3> matrix{{{4.0, 1.0, 2.0}, {1.0, 3.0, 0.0}, {2.0, 0.0, 5.0}}};
    const std::array<double, 3> unknowns = solved(matrix, {8.0, -5.0, 17.0});
    CHECK(unknowns[0] == near(1.0, 1e-12));
    CHECK(unknowns[1] == near(-2.0, 1e-12));
    CHECK(unknowns[2] == near(3.0, 1e-12));
}

} // namespace ecgait::test
