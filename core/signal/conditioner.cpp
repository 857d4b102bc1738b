#include "core/signal/conditioner.h"

#include "core/signal/error.h"

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

/// A belt's measured rate wanders by less than this; more is another rate, and a new segment.
constexpr double rateTolerance = 0.05;

class Collector : public SegmentSink {
public:
    void extendSegment(const SampleBlock& block) override {
        if (std::exchange(m_open, true)) {
            segments.back().values.insert(segments.back().values.end(), block.values.begin(), block.values.end());
        } else {
            segments.push_back(block);
        }
    }
    void endSegment() override { m_open = false; }

    Signal segments;

private:
    bool m_open = false;
};

} // namespace

void Conditioner::push(const SampleBlock& block) {
    const std::size_t flatLimit = block.stream == Stream::Ecg ? samplesIn(longestFlat, block.rate) + 1 : SIZE_MAX;
    std::size_t first = 0;
    for (std::size_t i = 0; i < block.values.size(); ++i) {
        m_heldFor = block.values[i] == m_heldValue ? m_heldFor + 1 : 1;
        m_heldValue = block.values[i];
        if (m_heldFor > flatLimit) {
            pushUnbroken(block.slice(first, i));
            finish();
            first = i + 1;
        }
    }
    pushUnbroken(block.slice(first, block.size()));
}

void Conditioner::pushUnbroken(const SampleBlock& block) {
    if (block.values.empty()) {
        return;
    }
    const Seconds gap = block.start - m_latest.end();
    if (m_resampler && (gap > longestBridge || std::abs(block.rate / m_firstRate - 1.0) > rateTolerance)) {
        finish();
    }
    std::vector<float> bridge;
    if (m_resampler) {
        bridge.resize(samplesIn(gap, block.rate));
        for (std::size_t i = 0; i < bridge.size(); ++i) {
            const float share = static_cast<float>(i + 1) / static_cast<float>(bridge.size() + 1);
            bridge[i] = std::lerp(m_latest.values.front(), block.values.front(), share);
        }
    } else {
        m_resampler.emplace(block.rate, m_rate);
        m_firstRate = block.rate;
        m_consumed = 0;
        m_produced = 0;
    }
    std::vector<float> output;
    m_resampler->push(bridge, output);
    m_resampler->push(block.values, output);
    m_consumed += bridge.size() + block.size();
    m_latest = block.slice(block.size() - 1, block.size());
    deliver(std::move(output));
}

void Conditioner::finish() {
    if (m_resampler) {
        std::vector<float> output;
        m_resampler->finish(output);
        m_resampler.reset();
        deliver(std::move(output));
        m_sink->endSegment();
    }
}

void Conditioner::deliver(std::vector<float> values) {
    if (values.empty()) {
        return;
    }
    const double inputsAhead =
        static_cast<double>(m_consumed) - static_cast<double>(m_produced) * (m_firstRate / m_rate);
    const Hertz rate(m_rate.count() * (m_latest.rate / m_firstRate));
    m_produced += values.size();
    m_sink->extendSegment(
        {m_latest.stream, m_latest.unit, m_latest.end() - inputsAhead / m_latest.rate, rate, std::move(values)});
}

void condition(const Signal& signal, TimeSpan span, Hertz rate, SegmentSink& sink, const std::stop_token& stop) {
    constexpr std::size_t samplesAtOnce = 1U << 14U; // a day-long segment is never copied whole
    Conditioner conditioner(rate, sink);
    for (const SampleBlock& segment : signal) {
        const std::size_t last = segment.indexAt(span.end);
        for (std::size_t first = segment.indexAt(span.start); first < last; first += samplesAtOnce) {
            throwIfStopped(stop);
            const SampleBlock part = segment.slice(first, std::min(first + samplesAtOnce, last));
            conditioner.push(part.stream == Stream::Acceleration ? magnitudeOf(part) : part);
        }
    }
    conditioner.finish();
}

Signal conditioned(const Signal& signal, TimeSpan span, Hertz rate) {
    Collector collector;
    condition(signal, span, rate, collector);
    return std::move(collector.segments);
}

} // namespace ecgait
