#pragma once

#include "core/signal/sample_block.h"

#include <string>

namespace ecgait::bench {

/// Each adds its benchmarks. `ecg` is at 200 Hz, and a minute or longer.
void addEemdBenchmarks(const SampleBlock& ecg, const std::string& libeemdPath);
void addPipelineBenchmarks(const SampleBlock& ecg);
void addLongBenchmarks(const SampleBlock& ecg);

/// The others are given as multiples of this one's speed, if it has run.
constexpr const char* peerName = "eemd/libeemd";

} // namespace ecgait::bench
