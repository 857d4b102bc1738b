#pragma once
#include "core/signal/sample_block.h"

#include <boost/circular_buffer.hpp>

#include <deque>

namespace ecgait {

/// The latest samples of a one-channel stream, with its gaps, in memory that does not grow.
class SampleRing {
public:
    /// Becomes a number of samples at the rate of the first block.
    explicit SampleRing(Seconds length) : m_length(length) {}

    void append(const SampleBlock& block);
    void clear();

    [[nodiscard]] std::size_t size() const { return m_values.size(); }
    [[nodiscard]] Signal segments() const;

private:
    /// Times count back from the newest sample, so a drifting clock adds up to no error.
    struct Run {
        std::size_t size;
        Seconds end;
        Hertz rate;
    };

    Seconds m_length;
    Stream m_stream = Stream::Ecg;
    Unit m_unit = Unit::Millivolts;
    boost::circular_buffer<float> m_values;
    std::deque<Run> m_segments;
};

} // namespace ecgait
