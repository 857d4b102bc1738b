#pragma once

// Platform-specific: compiles a function's plain loops for AVX2 as well, and picks at run time. The results are the
// same, since neither version fuses or reorders operations.
#if defined(__x86_64__) && defined(__linux__) && defined(__GNUC__) && !defined(__clang__)
#define ECGAIT_WIDE_VECTORS __attribute__((flatten, target_clones("avx2", "default")))
#else
#define ECGAIT_WIDE_VECTORS
#endif
