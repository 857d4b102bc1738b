#pragma once
#include "app/cli/terminal.h"
#include "core/motion/gait.h"

namespace ecgait::cli {

/// The part of `analyse` that is about the legs in `span`. Each of the `trials` gets its own phases.
void printLegs(const Legs& legs, TimeSpan span, const std::vector<Gait>& trials);

} // namespace ecgait::cli
