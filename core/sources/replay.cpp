#include "core/sources/replay.h"

#include <algorithm>

namespace ecgait {

void Replay::Cursor::advance() {
    constexpr Seconds blockLength{0.04};
    for (block.reset(); m_segment < m_signal->size(); ++m_segment, m_sample = 0) {
        const SampleBlock& segment = (*m_signal)[m_segment];
        const std::size_t first = std::max(m_sample, segment.indexAt(m_span.start));
        m_sample = std::min(first + std::max<std::size_t>(1, samplesIn(blockLength, segment.rate)),
                            segment.indexAt(m_span.end));
        if (first < m_sample) {
            block = segment.slice(first, m_sample);
            return;
        }
    }
}

Replay::Replay(const Recording& recording, TimeSpan span)
    : m_ecg(recording.ecg, span), m_acceleration(recording.acceleration, span) {}

std::optional<SampleBlock> Replay::operator()() {
    const bool ecgFirst = !m_acceleration.block || (m_ecg.block && m_ecg.block->end() <= m_acceleration.block->end());
    Cursor& cursor = ecgFirst ? m_ecg : m_acceleration;
    std::optional<SampleBlock> block = std::move(cursor.block);
    cursor.advance();
    return block;
}

} // namespace ecgait
