#pragma once

// Platform-specific: compiles a function's plain loops for AVX2 as well, and picks at run time. The results are the
// same, since neither version fuses or reorders operations.
#if defined(__x86_64__) && defined(__linux__) && defined(__GNUC__) && !defined(__clang__)
#define ECGAIT_WIDE_VECTORS __attribute__((flatten, target_clones("avx2", "default")))
#else
#define ECGAIT_WIDE_VECTORS
#endif

namespace ecgait {

// GCC's and Clang's vectors, for where a plain loop does not keep its values in registers.
using Lanes = float __attribute__((vector_size(32)));
constexpr unsigned laneCount = sizeof(Lanes) / sizeof(float);

} // namespace ecgait
