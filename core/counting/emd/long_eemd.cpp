#include "core/counting/emd/long_eemd.h"

#include <cmath>

namespace ecgait {

PiecewiseEemd::PiecewiseEemd(const EemdSettings& settings, WorkerPool& pool, std::int64_t firstSample, PieceSink sink,
                             PieceLayout layout, std::stop_token stop)
    : m_settings(settings), m_pool(&pool), m_firstSample(firstSample), m_sink(std::move(sink)), m_layout(layout),
      m_stop(std::move(stop)) {}

void PiecewiseEemd::push(std::span<const float> samples) {
    for (const float sample : samples) {
        if (m_heldFrom + m_held.size() == m_done + m_layout.length + m_layout.margin) {
            decomposeUntil(m_done + m_layout.length);
        }
        m_held.push_back(sample);
    }
}

void PiecewiseEemd::finish() {
    if (const std::size_t last = m_heldFrom + m_held.size(); last > m_done) {
        decomposeUntil(last);
    }
}

void PiecewiseEemd::decomposeUntil(std::size_t last) {
    const std::size_t fade = m_layout.margin / 4;
    Decomposition piece =
        eemd(m_held, m_settings, *m_pool, m_firstSample + static_cast<std::int64_t>(m_heldFrom), m_stop);
    m_overhangs.resize(piece.imfs.size() + 1);
    for (std::size_t row = 0; row < m_overhangs.size(); ++row) {
        std::vector<float>& values = row < piece.imfs.size() ? piece.imfs[row] : piece.residue;
        std::vector<float>& overhang = m_overhangs[row];
        values.erase(values.begin(), values.begin() + static_cast<std::ptrdiff_t>(m_done - m_heldFrom));
        for (std::size_t i = 0; i < overhang.size(); ++i) {
            values[i] = std::lerp(overhang[i], values[i], static_cast<float>(i) / static_cast<float>(fade));
        }
        const auto beyond = std::span(values).subspan(last - m_done);
        overhang.assign(beyond.begin(), beyond.begin() + static_cast<std::ptrdiff_t>(std::min(fade, beyond.size())));
        values.resize(last - m_done);
    }
    m_sink(m_done, piece);

    const std::size_t needed = last - std::min(last, m_layout.margin);
    m_held.erase(m_held.begin(), m_held.begin() + static_cast<std::ptrdiff_t>(needed - m_heldFrom));
    m_heldFrom = needed;
    m_done = last;
}

void eemdInPieces(std::span<const float> signal, const EemdSettings& settings, WorkerPool& pool,
                  std::int64_t firstSample, const PieceSink& sink, PieceLayout layout, const std::stop_token& stop) {
    PiecewiseEemd pieces(settings, pool, firstSample, sink, layout, stop);
    pieces.push(signal);
    pieces.finish();
}

} // namespace ecgait
