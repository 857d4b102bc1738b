#include "core/signal/sample_ring.h"

namespace ecgait {

void SampleRing::append(const SampleBlock& block) {
    if (block.values.empty()) {
        return;
    }
    if (m_runs.empty()) {
        m_values.set_capacity(std::max<std::size_t>(1, samplesIn(m_length, block.rate)));
        m_stream = block.stream;
        m_unit = block.unit;
    }
    if (!m_runs.empty() && block.follows(m_runs.back().end)) {
        m_runs.back() = {m_runs.back().size + block.size(), block.end(), block.rate};
    } else {
        m_runs.push_back({block.size(), block.end(), block.rate});
    }

    std::size_t overwritten = block.size() - std::min(block.size(), m_values.reserve());
    for (const float value : block.values) {
        m_values.push_back(value);
    }
    while (overwritten >= m_runs.front().size) {
        overwritten -= m_runs.front().size;
        m_runs.pop_front();
    }
    m_runs.front().size -= overwritten;
}

void SampleRing::clear() {
    m_values.clear();
    m_runs.clear();
}

Track SampleRing::runs() const {
    Track track;
    auto first = m_values.begin();
    for (const Run& run : m_runs) {
        const auto last = first + static_cast<std::ptrdiff_t>(run.size);
        track.push_back(
            {m_stream, m_unit, run.end - static_cast<double>(run.size) / run.rate, run.rate, {first, last}});
        first = last;
    }
    return track;
}

} // namespace ecgait
