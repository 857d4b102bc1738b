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
    if (m_recording) {
        m_recording->onEnd();
    }
    m_recording = std::move(recording);
    if (m_recording && m_hasEnded) {
        m_recording->onEnd();
    }
}

void LiveChain::onBlock(const SampleBlock& block) {
    constexpr Seconds waitForOtherStream{1.0};
    const std::scoped_lock lock(m_mutex);
    m_origin = m_origin.value_or(block.start);
    const SampleBlock part = block.slice(0, m_length ? block.indexAt(*m_origin + *m_length) : block.size());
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
        if (m_recording) {
            m_recording->onEnd();
        }
        m_pipeline.onEnd();
    }
}

} // namespace ecgait
