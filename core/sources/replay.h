#pragma once
#include "core/signal/recording.h"
#include "core/sources/paced_source.h"

namespace ecgait {

/// Cuts the part of a recording that lies in `span` into blocks as short as a belt's. The recording must outlive it.
class Replay {
public:
    Replay(const Recording& recording, TimeSpan span);

    [[nodiscard]] std::optional<SampleBlock> operator()();

private:
    class Cursor {
    public:
        Cursor(const Signal& signal, TimeSpan span) : m_signal(&signal), m_span(span) { advance(); }

        void advance();

        std::optional<SampleBlock> block;

    private:
        const Signal* m_signal;
        TimeSpan m_span;
        std::size_t m_segment = 0;
        std::size_t m_sample = 0;
    };

    Cursor m_ecg;
    Cursor m_acceleration;
};

} // namespace ecgait
