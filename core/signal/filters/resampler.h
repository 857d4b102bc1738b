#pragma once
#include "core/signal/units.h"

#include <memory>
#include <optional>
#include <span>
#include <vector>

struct soxr;

namespace ecgait {

/// Changes the rate of one gap-free signal as it streams in. Output sample 0 falls on input sample 0.
class Resampler {
public:
    Resampler(Hertz from, Hertz to);

    /// Appends what is ready, which trails the input by about half a second at most on the way to 200 Hz.
    void push(std::span<const float> input, std::vector<float>& output);
    /// Appends the rest, as if the last value had been held.
    void finish(std::vector<float>& output);

private:
    void convert(std::span<const float> input, std::vector<float>& output);

    double m_ratio;
    std::unique_ptr<soxr, void (*)(soxr*)> m_converter; // none when the rates are equal
    std::optional<float> m_offset;                      // soxr assumes zeros before the start, so an offset would ring
    float m_last = 0.0F;
    std::size_t m_consumed = 0;
    std::size_t m_produced = 0;
};

} // namespace ecgait
