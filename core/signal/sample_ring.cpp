#include "core/signal/sample_ring.h"

namespace ecgait {

void SampleRing::append(const SampleBlock& block) {
    if (block.values.empty()) {
        return;
    }
    if (m_segments.empty()) {
        m_values.set_capacity(std::max<std::size_t>(1, samplesIn(m_length, block.rate)));
        m_stream = block.stream;
        m_unit = block.unit;
    }
    if (!m_segments.empty() && block.follows(m_segments.back().end)) {
        m_segments.back() = {m_segments.back().size + block.size(), block.end(), block.rate};
    } else {
        m_segments.push_back({block.size(), block.end(), block.rate});
    }

    std::size_t overwritten = block.size() - std::min(block.size(), m_values.reserve());
    for (const float value : block.values) {
        m_values.push_back(value);
    }
    while (overwritten >= m_segments.front().size) {
        overwritten -= m_segments.front().size;
        m_segments.pop_front();
    }
    m_segments.front().size -= overwritten;
}

void SampleRing::clear() {
    m_values.clear();
    m_segments.clear();
}

Signal SampleRing::segments() const {
    Signal signal;
    auto first = m_values.begin();
    for (const Run& segment : m_segments) {
        const auto last = first + static_cast<std::ptrdiff_t>(segment.size);
        signal.push_back({m_stream,
                          m_unit,
                          segment.end - static_cast<double>(segment.size) / segment.rate,
                          segment.rate,
                          {first, last}});
        first = last;
    }
    return signal;
}

} // namespace ecgait
