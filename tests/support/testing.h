#pragma once

#include "tests/support/signals.h"

#include <catch2/catch.hpp>

namespace ecgait::test {

using Catch::Matchers::Contains;

[[nodiscard]] inline Approx near(double value, double margin) { return Approx(value).epsilon(0.0).margin(margin); }

} // namespace ecgait::test
