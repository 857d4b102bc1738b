#include "core/session/live_chain.h"

#include <utility>

namespace ecgait {

SessionPlan LiveChain::completed(SessionPlan plan) const {
    plan.settings = m_pipeline.settings();
    plan.source = source().info();
    if (m_simulator) {
        plan.setTreadmill = std::bind_front(&SimulatedBelt::setSpeed, m_simulator);
    }
    plan.announce = [lab = std::weak_ptr(m_lab)](const std::string& event, Seconds time) {
        if (const std::shared_ptr<LabLink> link = lab.lock()) {
            link->tell(event, time);
        }
    };
    return plan;
}

SourceStatus LiveChain::status() const {
    SourceStatus status = m_source->status();
    if (const std::string problem = m_lab->problem(); !problem.empty()) {
        status.warnings.push_back(problem);
    }
    return status;
}

void LiveChain::passOnNews() {
    const std::shared_ptr<const Results> results = m_pipeline.results();
    if (std::exchange(m_passedOn, results) != results) {
        m_lab->tell(*results);
        if (m_recording && results->latestSecond() != nullptr) {
            m_recording->onHeartRate(results->latestSecond()->heartBpm);
        }
    }
    for (const Marker& marker : m_lab->takeMarkers()) {
        if (m_recording) {
            m_recording->onMarker(marker);
        }
    }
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
    passOnNews();
    m_recording->onEnd();
}

void LiveChain::onBlock(const SampleBlock& block) {
    constexpr Seconds waitForOtherStream{1.0};
    const std::scoped_lock lock(m_mutex);
    m_origin = m_origin.value_or(block.start);
    m_ends[{block.place, block.stream, block.site}] = block.end();
    const SampleBlock part = wantedOf(block);
    if (!m_hasEnded && !part.values.empty()) {
        m_lab->tell(part);
        if (m_recording) {
            m_recording->onBlock(part);
        }
        m_pipeline.onBlock(part);
        passOnNews();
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
