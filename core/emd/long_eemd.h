#pragma once
#include "core/emd/eemd.h"

namespace ecgait {

struct PieceLayout {
    std::size_t length = 120'000; ///< ten minutes at 200 Hz
    std::size_t margin = 12'000;  ///< decomposed on either side too, so that end effects stay outside
};

/// Gets the index of a piece's first sample, and the piece.
using PieceSink = std::function<void(std::size_t, const Decomposition&)>;

/// `eemd` in bounded memory: a long signal goes in overlapping pieces, each of which fades into the next.
void eemdInPieces(std::span<const float> signal, const EemdSettings& settings, WorkerPool& pool,
                  std::int64_t firstSample, const PieceSink& sink, PieceLayout layout = {},
                  const std::stop_token& stop = {});

} // namespace ecgait
