#pragma once
#include "core/counting/emd/eemd.h"

namespace ecgait {

struct PieceLayout {
    std::size_t length = 120'000; ///< ten minutes at 200 Hz
    std::size_t margin = 12'000;  ///< decomposed on either side too, so that end effects stay outside
};

/// Gets the index of a piece's first sample, and the piece.
using PieceSink = std::function<void(std::size_t, const Decomposition&)>;

/// `eemd` in bounded memory: a long signal goes in overlapping pieces, each of which fades into the next.
class PiecewiseEemd {
public:
    PiecewiseEemd(const EemdSettings& settings, WorkerPool& pool, std::int64_t firstSample, PieceSink sink,
                  PieceLayout layout = {}, std::stop_token stop = {});

    void push(std::span<const float> samples);
    void finish();

private:
    void decomposeUntil(std::size_t last);

    EemdSettings m_settings;
    WorkerPool* m_pool;
    std::int64_t m_firstSample;
    PieceSink m_sink;
    PieceLayout m_layout;
    std::stop_token m_stop;
    std::vector<float> m_held; // the signal from sample `m_heldFrom` on
    std::size_t m_heldFrom = 0;
    std::size_t m_done = 0;
    std::vector<std::vector<float>> m_overhangs; // of the last piece, for each IMF and the residue
};

/// The same for a signal that is all there.
void eemdInPieces(std::span<const float> signal, const EemdSettings& settings, WorkerPool& pool,
                  std::int64_t firstSample, const PieceSink& sink, PieceLayout layout = {},
                  const std::stop_token& stop = {});

} // namespace ecgait
