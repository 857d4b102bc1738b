#pragma once

#include "app/cli/terminal.h"
#include "core/motion/heart/heart.h"

namespace ecgait::cli {

void printHeart(const Heart& heart);

} // namespace ecgait::cli
