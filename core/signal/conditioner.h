#pragma once
#include "core/signal/filters/resampler.h"
#include "core/signal/sample_block.h"

#include <stop_token>

namespace ecgait {

/// Takes a signal in unbroken segments, at the rate that it was made for.
class SegmentSink {
public:
    SegmentSink() = default;
    SegmentSink(const SegmentSink&) = delete;
    SegmentSink& operator=(const SegmentSink&) = delete;
    virtual ~SegmentSink() = default;

    /// Goes on with the current segment, or starts one. A block's rate is the measured one, and may be a little off.
    virtual void extendSegment(const SampleBlock& block) = 0;
    virtual void endSegment() = 0;
};

/// Brings one-channel blocks of any rate to an analysis, for files and live streams alike.
///
/// A gap ends the segment, unless it is short enough to bridge with a line. So does an ECG that has stopped changing.
class Conditioner {
public:
    static constexpr Seconds longestBridge{0.25};
    /// Clipping holds an ECG still for fractions of a second; longer means that no heart is connected.
    static constexpr Seconds longestFlat{2.0};

    Conditioner(Hertz rate, SegmentSink& sink) : m_rate(rate), m_sink(&sink) {}

    void push(const SampleBlock& block);
    void finish();

private:
    void pushUnbroken(const SampleBlock& block);
    void deliver(std::vector<float> values);

    Hertz m_rate;
    SegmentSink* m_sink;
    std::optional<Resampler> m_resampler; // there while a segment lasts
    Hertz m_firstRate;                    // the resampler's fixed idea of the input rate
    SampleBlock m_latest;                 // the newest sample, which ties sample numbers to time
    std::size_t m_consumed = 0;
    std::size_t m_produced = 0;
    float m_heldValue = 0.0F;
    std::size_t m_heldFor = 0;
};

/// Sends the part of a signal that lies in `span` through a `Conditioner`; acceleration goes as its magnitude.
void condition(const Signal& signal, TimeSpan span, Hertz rate, SegmentSink& sink, const std::stop_token& stop = {});
[[nodiscard]] Signal conditioned(const Signal& signal, TimeSpan span, Hertz rate);

} // namespace ecgait
