#include "core/session/live_chain.h"

#include <utility>

namespace ecgait {

SessionPlan LiveChain::completed(SessionPlan plan) const {
    plan.settings = m_pipeline.settings();
    plan.source = source().info();
    if (m_simulator) {
        plan.setTreadmill = std::bind_front(&SimulatedBelt::setSpeed, m_simulator);
    }
    return plan;
}

void LiveChain::recordTo(std::shared_ptr<SourceListener> recording) {
    const std::scoped_lock lock(m_mutex);
    if (!m_hasEnded) {
        endRecording();
    }
    m_recording = std::move(recording);
    if (m_recording && m_hasEnded) {
        m_recording->onEnd();
    }
}

SampleBlock LiveChain::wantedOf(const SampleBlock& block) const {
    return block.slice(0, m_length ? block.indexAt(m_origin.value_or(block.start) + *m_length) : block.size());
}

void LiveChain::endRecording() {
    if (!m_recording) {
        return;
    }
    for (const SampleBlock& block : m_source->undelivered()) {
        const auto delivered = m_ends.find({block.place, block.stream, block.site});
        if (const SampleBlock part = wantedOf(block);
            !part.values.empty() && (delivered == m_ends.end() || block.end() > delivered->second)) {
            m_recording->onBlock(part);
        }
    }
    m_recording->onEnd();
}

void LiveChain::onBlock(const SampleBlock& block) {
    constexpr Seconds waitForOtherStream{1.0};
    const std::scoped_lock lock(m_mutex);
    m_origin = m_origin.value_or(block.start);
    m_ends[{block.place, block.stream, block.site}] = block.end();
    const SampleBlock part = wantedOf(block);
    if (!m_hasEnded && !part.values.empty()) {
        if (m_recording) {
            m_recording->onBlock(part);
        }
        m_pipeline.onBlock(part);
    }
    if (m_length && block.end() > *m_origin + *m_length + waitForOtherStream) {
        end();
    }
}

void LiveChain::onEnd() {
    const std::scoped_lock lock(m_mutex);
    end();
}

void LiveChain::end() {
    if (!std::exchange(m_hasEnded, true)) {
        endRecording();
        m_pipeline.onEnd();
    }
}

} // namespace ecgait
